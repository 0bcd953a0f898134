namespace Ludo.CompilerServices;

// The clock of one rendering, for its template's figures in the status. Waiting is the time for which a slow client holds it up.
public sealed partial class Page
{
    private Timings.Run? run;
    private long started;
    private long waited;

    private long Timestamp => Services?.Time.GetTimestamp() ?? 0;

    internal void Begin(string template) => (run, started) = (Services?.Metrics.OfTemplate(template).Begin(), Timestamp);

    /// <summary>Only the first call counts.</summary>
    internal void End(bool hasFailed)
    {
        run?.End(Timestamp - started, waited, hasFailed && http?.RequestAborted.IsCancellationRequested != true);
        run = null;
    }
}
