namespace Ludo;

/// <summary>
/// Holds a response's body back, until it turns out too long to keep and goes on to the client as it comes.
/// </summary>
internal sealed class BufferedResponseBody(Stream client, int limit) : Stream
{
    private MemoryStream? held = new();

    /// <summary>Null once it has been let through.</summary>
    public ReadOnlyMemory<byte>? Held => held?.GetBuffer().AsMemory(0, (int)held.Length);

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override async ValueTask WriteAsync(
        ReadOnlyMemory<byte> buffer,
        CancellationToken cancellationToken = default
    )
    {
        if (held?.Length + buffer.Length <= limit)
        {
            held!.Write(buffer.Span);
            return;
        }

        if (Held is { } earlier)
        {
            held = null;
            await client.WriteAsync(earlier, cancellationToken);
        }

        await client.WriteAsync(buffer, cancellationToken);
    }

    public override Task WriteAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        WriteAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

    public override Task FlushAsync(CancellationToken cancellationToken) =>
        held is null ? client.FlushAsync(cancellationToken) : Task.CompletedTask;

    public override void Flush() { }

    public override void Write(byte[] buffer, int offset, int count) =>
        throw new NotSupportedException("A response is written with WriteAsync.");

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();
}
