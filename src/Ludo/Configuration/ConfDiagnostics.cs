namespace Ludo;

/// <summary>The ids of errors in configuration. Each has a row in docs/diagnostics/configuration.md.</summary>
internal static class ConfDiagnostics
{
    public const string Syntax = "LUDO3001";
    public const string Unresolved = "LUDO3002";
    public const string Circular = "LUDO3003";
    public const string Unreadable = "LUDO3004";
    public const string IncludeSkipped = "LUDO3005";
    public const string LimitExceeded = "LUDO3006";
    public const string InvalidValue = "LUDO3007";
    public const string NoSecret = "LUDO3008";
    public const string MisspeltKey = "LUDO3009";
    public const string InvalidId = "LUDO3010";
    public const string KeptInValue = "LUDO3011";
    public const string ModeIgnored = "LUDO3012";
    public const string SecretNotKept = "LUDO3013";
    public const string NotUnicode = "LUDO3014";
    public const string ValueDropped = "LUDO3015";
}
