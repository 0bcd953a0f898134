@echo off
rem Builds the command line if it is missing or older than its sources, then runs it.
setlocal
set "_LUDO_ROOT=%~dp0"
set "_LUDO_COMMAND=%~0"
set "program=%~dp0src\Ludo.Cli\bin\Release\net10.0\Ludo.Cli.dll"
set "stamp=%~dp0artifacts\cli-built"

where dotnet >nul 2>nul || goto no_sdk
if not exist "%program%" goto build
if not exist "%stamp%" goto build
powershell -NoProfile -NonInteractive -Command "Set-Location -LiteralPath $env:_LUDO_ROOT; $built = (Get-Item artifacts\cli-built).LastWriteTimeUtc; $top = Get-ChildItem Directory.*, src\Directory.*, src\Shared, src\Ludo, src\Ludo.Compiler, src\Ludo.Dev, src\Ludo.Cli | Where-Object Name -notin bin, obj; exit @(@($top) + @($top | Where-Object PSIsContainer | Get-ChildItem -Recurse) | Where-Object LastWriteTimeUtc -gt $built).Count"
if not errorlevel 1 goto run

:build
pushd "%~dp0"
dotnet --version >nul 2>nul || (popd & goto no_sdk)
echo Building the ludo command. This happens once, and again when Ludo's sources change. 1>&2
if not exist artifacts mkdir artifacts
dotnet build src\Ludo.Cli --configuration Release --nologo -nodeReuse:false -verbosity:quiet -terminalLogger:off -consoleLoggerParameters:NoSummary -property:RunAnalyzers=false >artifacts\cli-build.log 2>&1 || (type artifacts\cli-build.log 1>&2 & popd & exit /b 1)
echo built>"%stamp%"
popd

:run
dotnet "%program%" %*
exit /b %errorlevel%

:no_sdk
echo error LUDO5011: No .NET 10 SDK was found. Install it from https://dot.net, then check with 'dotnet --version'. 1>&2
exit /b 1
