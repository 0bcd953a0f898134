namespace Ludo.Cli;

/// <summary>The ids of the command line's errors. Each has a row in docs/diagnostics/command-line.md.</summary>
internal static class CliDiagnostics
{
    public const string UsageError = "LUDO5010";
    public const string NoSdk = "LUDO5011";
    public const string NoApplication = "LUDO5012";
    public const string FolderInUse = "LUDO5013";
    public const string UnknownPackage = "LUDO5014";
    public const string ToolFailed = Dev.BuildOutput.ToolFailed;
    public const string FileError = "LUDO5016";
    public const string UnknownFileType = "LUDO5017";
    public const string NotStarted = "LUDO5032";
    public const string NoTests = "LUDO5040";
    public const string BadDependencies = "LUDO5041";
    public const string JavaDependency = "LUDO5042";
    public const string BadName = "LUDO5070";
    public const string AlreadyThere = "LUDO5071";
    public const string NotGenerated = "LUDO5072";
    public const string BadTemplate = "LUDO5073";
}
