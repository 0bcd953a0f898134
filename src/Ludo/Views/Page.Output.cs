using System.IO.Pipelines;
using System.Runtime.CompilerServices;
using System.Text;

namespace Ludo.CompilerServices;

// Where the bytes go: into the buffer, back out of it for a capture, and on to the client.
public sealed partial class Page
{
    // A page up to this size is sent whole, with its length.
    private const int PieceSize = 64 * 1024;

    // How much a page writes before it lets other work have its thread.
    private const int YieldSize = 8 * PieceSize;

    private OutputBuffer output = new();
    private CsvFields csv;
    private int captures;
    private bool hasStarted;
    private long sent;
    private long nextYield = YieldSize;

    /// <summary>Whether a loop should wait for <see cref="Flush"/> before it goes on.</summary>
    public bool IsFull => output.Length >= PieceSize && Sends && (CanSend || ShouldYield);

    /// <summary>Whether it goes to the response, and not to a string.</summary>
    internal bool Sends { get; init; }

    internal int? Status { get; init; }

    internal bool VariesByAccept { get; init; }

    internal string Text => Encoding.UTF8.GetString(output.Written);

    // A value in a script looks back for the start of "</script".
    private bool CanSend =>
        captures == 0 && !csv.IsOpen && output.Written is not ([.., (byte)'<'] or [.., (byte)'<', (byte)'/']);

    private bool ShouldYield => sent + output.Length >= nextYield;

    /// <summary>Writes a template's own text.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Literal(ReadOnlySpan<byte> utf8) => output.Append(utf8);

    /// <summary>Writes the template's own colon after a value that may be a URL's scheme.</summary>
    public void EndScheme()
    {
        output.Append(":"u8);
        UrlSchemes.Neutralise(ref output, output.Length - 1);
    }

    /// <summary>Ends a CSV field that holds a value, adding quotes if it needs them.</summary>
    public void EndField() => csv.Close(ref output);

    /// <summary>Starts to keep output back.</summary>
    public int BeginCapture()
    {
        EndField();
        captures++;
        return output.Length;
    }

    /// <summary>Takes back what was written since <see cref="BeginCapture"/>.</summary>
    public Markup EndCapture(int start)
    {
        captures--;
        return Markup.Escaped(output.Cut(start), Format);
    }

    /// <summary>Takes back a whole page, as the content of its layout.</summary>
    public Func<ValueTask> EndContent(int start)
    {
        captures--;
        var content = output.Written[start..].ToArray();
        output.Length = start;
        nextYield = sent + YieldSize;
        return async () =>
        {
            for (var from = 0; from < content.Length; from += PieceSize)
            {
                output.Append(content.AsSpan(from, Math.Min(PieceSize, content.Length - from)));
                if (IsFull) await Flush();
            }
        };
    }

    /// <summary>Sends what is written unless it is kept back, and waits while the client is behind.</summary>
    /// <exception cref="OperationCanceledException">The client has left.</exception>
    public async ValueTask Flush()
    {
        var from = Timestamp;
        if (CanSend) await SendPiece();
        if (ShouldYield)
        {
            // Kestrel takes writes to a closed connection without a wait, and reports the close from the thread pool.
            // Pages that never let go of their threads would not hear of it.
            nextYield = sent + output.Length + YieldSize;
            await Task.Yield();
        }

        waited += Timestamp - from;
        http!.RequestAborted.ThrowIfCancellationRequested();
    }

    internal ValueTask<FlushResult> SendRest()
    {
        if (!hasStarted) Start(output.Length);
        return http!.Response.BodyWriter.WriteAsync(output.Memory);
    }

    internal void Release() => output.Release();

    private async ValueTask SendPiece()
    {
        if (!hasStarted)
        {
            // The rest of the page may still use these, and the headers must say so now.
            _ = Messages;
            if (Services?.Cookies.Session.IsIn(http!.Request) == true) _ = Session;
            Start(length: null);
        }

        if (HttpMethods.IsHead(http!.Request.Method)) throw new BodyNotWantedException();
        var result = await http.Response.BodyWriter.WriteAsync(output.Memory, http.RequestAborted);
        sent += output.Length;
        output.Length = 0;
        if (result.IsCompleted)
        {
            http.Abort();
            throw new OperationCanceledException("The client left before the end of the page.", http.RequestAborted);
        }
    }

    private void Start(long? length)
    {
        hasStarted = true;
        var response = http!.Response;
        var headers = response.Headers;
        if (Status is { } status) response.StatusCode = status;
        if (Format == "html") Services?.SecurityHeaders.Add(response);
        if (headers.ContentType.Count == 0) headers.ContentType = ViewFormats.ContentType(Format);
        if (VariesByAccept) FormatNegotiation.VaryByAccept(response);
        headers.ContentLength = length;
    }

    /// <summary>Ends a long page that answers a HEAD request, once its headers are known.</summary>
    internal sealed class BodyNotWantedException() : OperationCanceledException("A HEAD request takes no body.");
}
