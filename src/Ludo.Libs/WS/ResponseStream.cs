namespace Ludo.Libs;

/// <summary>
/// A body as it arrives. It may take any time in all, but no single read waits longer than the timeout.
/// </summary>
internal sealed class ResponseStream(Stream body, Deadline deadline, WSResponse response) : ReadOnlyStream
{
    public override bool CanRead => body.CanRead;

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        try
        {
            using var waiting = deadline.Start(cancellationToken);
            return await body.ReadAsync(buffer, deadline.Token);
        }
        catch (OperationCanceledException cancelled)
        {
            throw deadline.Explain(cancelled, cancellationToken);
        }
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            response.Dispose();
        base.Dispose(disposing);
    }
}
