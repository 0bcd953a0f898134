# In $PROFILE: ludo completion powershell | Out-String | Invoke-Expression
Register-ArgumentCompleter -Native -CommandName ludo, ludo.cmd -ScriptBlock {
    param($word, $command, $cursor)
    $length = $cursor - $command.Extent.StartOffset
    $line = $command.Extent.Text.PadRight($length).Substring(0, $length)
    & $command.GetCommandName() __complete $line 2>$null | ForEach-Object {
        [System.Management.Automation.CompletionResult]::new($_, $_, 'ParameterValue', $_)
    }
}
