using Ludo.CompilerServices;

namespace Ludo;

/// <summary>Sends a long page in chunks while it is still being rendered.</summary>
internal sealed class ChunkedSender(Page page)
{
    /// <summary>A page up to this size is sent whole, with its length.</summary>
    public const int ChunkSize = 64 * 1024;

    // How much a page writes before it lets other work have its thread.
    private const int YieldSize = 8 * ChunkSize;

    private readonly HttpContext http = page.Http!;
    private long sent;
    private long nextYield = YieldSize;

    /// <summary>Whether the headers have been set.</summary>
    public bool HasStarted { get; private set; }

    /// <summary>How long a slow client has held the page up, in timestamp ticks.</summary>
    public long WaitTime { get; private set; }

    public bool ShouldFlush => CanSend || ShouldYield;

    private bool CanSend => page.OpenCaptures == 0 && !page.Csv.IsOpen && !ValueWriter.EndsInTagStart(page);

    private bool ShouldYield => sent + page.Buffer.Length >= nextYield;

    private long Timestamp => page.Services?.Time.GetTimestamp() ?? 0;

    /// <summary>Counts toward the next yield from the start of the buffer, after output was taken out of it.</summary>
    public void ResetYield() => nextYield = sent + YieldSize;

    public async ValueTask Flush()
    {
        var start = Timestamp;
        if (CanSend)
            await SendChunk();
        if (ShouldYield)
        {
            // Kestrel takes writes to a closed connection without a wait, and reports the close from the thread pool.
            // Pages that never yield their threads would not notice it.
            nextYield = sent + page.Buffer.Length + YieldSize;
            await Task.Yield();
        }

        WaitTime += Timestamp - start;
        http.RequestAborted.ThrowIfCancellationRequested();
    }

    private async ValueTask SendChunk()
    {
        if (!HasStarted)
            Start();
        if (HttpMethods.IsHead(http.Request.Method))
            throw new BodyNotWantedException();

        var result = await http.Response.BodyWriter.WriteAsync(page.Buffer.Memory, http.RequestAborted);
        sent += page.Buffer.Length;
        page.Buffer.Length = 0;
        if (result.IsCompleted)
        {
            http.Abort();
            throw new OperationCanceledException("The client left before the end of the page.", http.RequestAborted);
        }
    }

    private void Start()
    {
        // The rest of the page may still use the language and the session, and the headers must say so now.
        _ = page.Messages;
        if (page.Services?.Cookies.Session.IsIn(http.Request) == true)
            _ = page.Current.Session;

        HasStarted = true;
        page.Headers!.Value.Apply(http.Response, page.Format, page.Services, length: null);
    }

    /// <summary>Ends a long page for a HEAD request, once its headers are known.</summary>
    internal sealed class BodyNotWantedException() : OperationCanceledException("A HEAD request takes no body.");
}
