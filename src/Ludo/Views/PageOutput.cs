using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace Ludo.CompilerServices;

/// <summary>Takes output back out of a page's buffer, or passes it on to the client.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct PageOutput
{
    private readonly Page page;

    internal PageOutput(Page page) => this.page = page;

    /// <summary>Whether a loop should wait for <see cref="Flush"/> before it goes on.</summary>
    public bool IsFull
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => page.Buffer.Length >= ChunkedSender.ChunkSize && ShouldFlush(page);
    }

    private ChunkedSender Sender => page.Sender ??= new ChunkedSender(page);

    /// <summary>Sends what is written unless it is captured, and waits while the client is behind.</summary>
    /// <exception cref="OperationCanceledException">The client has disconnected.</exception>
    public ValueTask Flush() => Sender.Flush();

    /// <summary>Writes the template's own colon after a value that may be a URL's scheme.</summary>
    public void EndScheme()
    {
        page.Literal(":"u8);
        UrlSchemes.Neutralise(ref page.Buffer, page.Buffer.Length - 1);
    }

    /// <summary>Ends a CSV field that holds a value, adding quotes if it needs them.</summary>
    public void EndField() => page.Csv.Close(ref page.Buffer);

    /// <summary>Starts to capture output, and returns the position at which the capture starts.</summary>
    public int BeginCapture()
    {
        EndField();
        page.OpenCaptures++;
        return page.Buffer.Length;
    }

    /// <summary>Removes and returns what was written since <see cref="BeginCapture"/>.</summary>
    public Markup EndCapture(int start)
    {
        page.OpenCaptures--;
        return Markup.Escaped(page.Buffer.Cut(start), page.Format);
    }

    /// <summary>Removes a whole captured page, and returns a function that writes it inside its layout.</summary>
    public Func<ValueTask> EndContent(int start)
    {
        page.OpenCaptures--;
        var content = page.Buffer.Written[start..].ToArray();
        page.Buffer.Length = start;
        page.Sender?.ResetYield();

        var target = page;
        return async () =>
        {
            for (var from = 0; from < content.Length; from += ChunkedSender.ChunkSize)
            {
                target.Literal(content.AsSpan(from, Math.Min(ChunkedSender.ChunkSize, content.Length - from)));
                if (target.Output.IsFull)
                    await target.Output.Flush();
            }
        };
    }

    // Static, so that a loop never takes the address of this struct, which then stays in a register.
    private static bool ShouldFlush(Page page) => page.Headers is not null && page.Output.Sender.ShouldFlush;
}
