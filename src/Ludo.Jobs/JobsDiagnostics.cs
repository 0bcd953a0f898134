namespace Ludo.Jobs;

/// <summary>The ids of the diagnostics that jobs report at run time. Each has a row in docs/diagnostics.</summary>
internal static class JobsDiagnostics
{
    public const string DatabaseUnreachable = "LUDO6002";
    public const string BadSchedule = "LUDO7010";
    public const string Usage = "LUDO7011";
    public const string UnknownJobId = "LUDO7012";
    public const string StartJobFailed = "LUDO7013";
    public const string BadQueueOptions = "LUDO7014";
    public const string WrongState = "LUDO7015";
    public const string UnknownJobClass = "LUDO7016";
    public const string RunFailed = "LUDO7017";
    public const string WorkersAreOff = "LUDO7018";
}
