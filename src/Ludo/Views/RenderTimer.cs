using Ludo.CompilerServices;

namespace Ludo;

/// <summary>Times one rendering, for its template's metrics.</summary>
internal struct RenderTimer(Page page, string template)
{
    private Timings.Run? run = page.Services?.Metrics.OfTemplate(template).Begin();
    private readonly long start = page.Services?.Time.GetTimestamp() ?? 0;

    /// <summary>
    /// Records the rendering. Only the first call counts, and a client that disconnects is no failure.
    /// </summary>
    public void Stop(bool hasFailed)
    {
        if (run is not { } running)
            return;
        run = null;
        var elapsed = page.Services!.Time.GetTimestamp() - start;
        var isAborted = hasFailed && page.Http?.RequestAborted.IsCancellationRequested == true;
        running.End(elapsed, page.Sender?.WaitTime ?? 0, hasFailed && !isAborted);
    }
}
