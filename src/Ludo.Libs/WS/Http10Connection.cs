namespace Ludo.Libs;

/// <summary>A connection that adds <c>Connection: close</c> to a response in HTTP/1.0, where it is implied.</summary>
/// <remarks>
/// .NET would reuse such a connection, and a POST that follows at once would be lost as the server closes it.
/// </remarks>
internal sealed class Http10Connection(Stream connection) : Stream
{
    private bool hasResponded;
    private ReadOnlyMemory<byte> pending;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        if (!hasResponded)
            return ReadFirst(buffer, cancellationToken);
        if (pending.IsEmpty)
            return connection.ReadAsync(buffer, cancellationToken);
        var count = Math.Min(buffer.Length, pending.Length);
        pending[..count].CopyTo(buffer);
        pending = pending[count..];
        return new(count);
    }

    public override int Read(byte[] buffer, int offset, int count) =>
        ReadAsync(buffer.AsMemory(offset, count)).AsTask().GetAwaiter().GetResult();

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default) =>
        connection.WriteAsync(buffer, cancellationToken);

    public override void Write(byte[] buffer, int offset, int count) => connection.Write(buffer, offset, count);

    public override Task FlushAsync(CancellationToken cancellationToken) => connection.FlushAsync(cancellationToken);

    public override void Flush() => connection.Flush();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            connection.Dispose();
        base.Dispose(disposing);
    }

    private async ValueTask<int> ReadFirst(Memory<byte> buffer, CancellationToken cancellationToken)
    {
        var count = await connection.ReadAsync(buffer, cancellationToken);
        var start = buffer.Span[..count];
        hasResponded = count > 0;
        if (!start.StartsWith("HTTP/1.0 "u8))
            return count;

        var statusLine = start.IndexOf((byte)'\n') + 1;
        if (statusLine == 0)
            return count;
        pending = (byte[])[.. "Connection: close\r\n"u8, .. start[statusLine..]];
        return statusLine;
    }
}
