using System.Buffers;
using System.IO.Pipelines;
using System.Net;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Connections.Features;

namespace Ludo.Testing;

/// <summary>The server's end of a pair of pipes.</summary>
internal sealed class MemoryConnection : DefaultConnectionContext, IMemoryPoolFeature
{
    private static readonly PipeOptions Options = new(useSynchronizationContext: false);

    private readonly Pipe toServer = new(Options);
    private readonly Pipe toClient = new(Options);
    private readonly CancellationTokenSource closed = new();
    private volatile bool isAborted;

    public MemoryConnection(int port)
    {
        LocalEndPoint = new IPEndPoint(IPAddress.Loopback, port);
        RemoteEndPoint = new IPEndPoint(IPAddress.Loopback, IPEndPoint.MaxPort);
        Transport = new DuplexPipe(toServer.Reader, toClient.Writer);
        ConnectionClosed = closed.Token;
        Features.Set<IMemoryPoolFeature>(this);
    }

    public MemoryPool<byte> MemoryPool { get; } = new BlockPool();

    public Stream ClientEnd => field ??= new ClientStream(this);

    public override void Abort(ConnectionAbortedException abortReason)
    {
        isAborted = true;
        toServer.Reader.CancelPendingRead();
        toClient.Writer.CancelPendingFlush();
        toClient.Reader.CancelPendingRead();
        _ = closed.CancelAsync();
    }

    public override async ValueTask DisposeAsync()
    {
        await toServer.Reader.CompleteAsync();
        await toClient.Writer.CompleteAsync();
        await base.DisposeAsync();
    }

    private sealed record DuplexPipe(PipeReader Input, PipeWriter Output) : IDuplexPipe;

    // Kestrel counts on a whole block even when it asks for no bytes, as its own pool gives.
    private sealed class BlockPool : MemoryPool<byte>
    {
        public override int MaxBufferSize => 4096;

        public override IMemoryOwner<byte> Rent(int minBufferSize = -1) =>
            Shared.Rent(Math.Max(minBufferSize, MaxBufferSize));

        protected override void Dispose(bool disposing) { }
    }

    // Unlike a pipe's own stream, it may be disposed during a read, as HttpClient does to cancel one.
    private sealed class ClientStream(MemoryConnection connection) : Stream
    {
        private readonly Stream input = connection.toClient.Reader.AsStream();
        private volatile bool isDisposed;

        public override bool CanRead => true;

        public override bool CanSeek => false;

        public override bool CanWrite => true;

        public override long Length => throw new NotSupportedException();

        public override long Position
        {
            get => throw new NotSupportedException();
            set => throw new NotSupportedException();
        }

        public override async ValueTask<int> ReadAsync(
            Memory<byte> buffer,
            CancellationToken cancellationToken = default
        )
        {
            try
            {
                return isDisposed || connection.isAborted
                    ? throw Aborted()
                    : await input.ReadAsync(buffer, cancellationToken);
            }
            catch (OperationCanceledException) when (!cancellationToken.IsCancellationRequested)
            {
                throw Aborted();
            }
        }

        public override async ValueTask WriteAsync(
            ReadOnlyMemory<byte> buffer,
            CancellationToken cancellationToken = default
        )
        {
            // What a server that has responded early leaves unread is dropped, so that its response can still be read.
            if (isDisposed || (await connection.toServer.Writer.WriteAsync(buffer, cancellationToken)).IsCanceled)
                throw Aborted();
        }

        public override Task<int> ReadAsync(
            byte[] buffer,
            int offset,
            int count,
            CancellationToken cancellationToken
        ) => ReadAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

        public override Task WriteAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
            WriteAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

        public override void Flush() { }

        public override int Read(byte[] buffer, int offset, int count) =>
            ReadAsync(buffer, offset, count, default).GetAwaiter().GetResult();

        public override void Write(byte[] buffer, int offset, int count) =>
            WriteAsync(buffer, offset, count, default).GetAwaiter().GetResult();

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();

        protected override void Dispose(bool disposing)
        {
            isDisposed = true;
            connection.toClient.Reader.CancelPendingRead();
            connection.toServer.Writer.CancelPendingFlush();
            connection.toClient.Writer.CancelPendingFlush();
            connection.toServer.Writer.Complete();
            _ = connection.closed.CancelAsync();
            base.Dispose(disposing);
        }

        private static IOException Aborted() => new("The connection was aborted.");
    }
}
