using System.Buffers;
using System.Diagnostics;
using System.IO.Pipelines;
using System.Net.Sockets;
using System.Text;

namespace Ludo.Memcached;

/// <summary>
/// One socket that all callers share. Commands go out without waiting for earlier replies, which come back in the same
/// order.
/// </summary>
internal sealed class Connection : IDisposable
{
    private const int MaxIdleBufferSize = 256 * 1024;

    private readonly Socket socket = new(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
    private readonly Lock gate = new();
    private readonly Queue<TaskCompletionSource<Reply>> pending = new();
    private readonly TimeSpan timeout;
    private readonly Timer watchdog;
    private ArrayBufferWriter<byte> unsent = new();
    private ArrayBufferWriter<byte>? spare;
    private long lastProgress;
    private bool isSending = true;
    private volatile IOException? failure;

    /// <summary>Starts to connect. Commands may be sent at once.</summary>
    public Connection(Address address, TimeSpan timeout)
    {
        this.timeout = timeout;
        using (ExecutionContext.SuppressFlow())
            watchdog = new Timer(_ => CheckProgress(), null, timeout / 4, timeout / 4);
        ThreadPool.UnsafeQueueUserWorkItem(_ => _ = Run(address), null);
    }

    public bool IsBroken => failure is not null;

    /// <summary>Sends a line of ASCII, with the block of data that follows it if it has one.</summary>
    /// <exception cref="IOException">The server cannot be reached, or has been silent for too long.</exception>
    public Task<Reply> Send(string command, byte[]? data = null)
    {
        var reply = new TaskCompletionSource<Reply>(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (gate)
        {
            if (failure is not null)
                return Task.FromException<Reply>(failure);
            if (pending.Count == 0)
                lastProgress = Stopwatch.GetTimestamp();
            pending.Enqueue(reply);
            Encoding.ASCII.GetBytes(command, unsent);
            unsent.Write("\r\n"u8);
            if (data is not null)
            {
                unsent.Write(data);
                unsent.Write("\r\n"u8);
            }

            // On another thread, so that what is asked for meanwhile shares the write.
            if (!isSending)
                ThreadPool.UnsafeQueueUserWorkItem(
                    static connection => _ = connection.SendAll(),
                    this,
                    preferLocal: false
                );
            isSending = true;
        }

        return reply.Task;
    }

    public void Dispose() => Fail(new IOException("The application has stopped."));

    private async Task Run(Address address)
    {
        try
        {
            await socket.ConnectAsync(address.EndPoint);
            socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
            var stream = new NetworkStream(socket);
            if (address.Credentials is { } credentials)
                await Authenticate(stream, credentials);
            _ = SendAll();
            await ReceiveAll(PipeReader.Create(stream, new StreamPipeReaderOptions(bufferSize: 64 * 1024)));
        }
        catch (Exception cause)
        {
            Fail(cause);
        }
    }

    // A server with users takes the first "set" as a sign-in, and loses count of commands that are sent behind a wrong
    // one. One without users stores it, already expired.
    private static async Task Authenticate(NetworkStream stream, string credentials)
    {
        await stream.WriteAsync(
            Encoding.UTF8.GetBytes($"set ludo:user 0 -1 {Encoding.UTF8.GetByteCount(credentials)}\r\n{credentials}\r\n")
        );
        var reply = new byte["STORED\r\n".Length];
        await stream.ReadExactlyAsync(reply);
        if (!reply.AsSpan().SequenceEqual("STORED\r\n"u8))
            throw new IOException("It refused memcached.user and memcached.password.");
    }

    private async Task SendAll()
    {
        try
        {
            var batch = TakeUnsent(null);
            while (batch is not null)
            {
                var rest = batch.WrittenMemory;
                while (!rest.IsEmpty)
                {
                    var count = await socket.SendAsync(rest);
                    rest = rest[count..];
                }

                batch = TakeUnsent(batch);
            }
        }
        catch (Exception cause)
        {
            Fail(cause);
        }
    }

    private ArrayBufferWriter<byte>? TakeUnsent(ArrayBufferWriter<byte>? sent)
    {
        sent?.ResetWrittenCount();
        lock (gate)
        {
            if (sent?.Capacity <= MaxIdleBufferSize)
                spare = sent;
            isSending = unsent.WrittenCount > 0;
            if (!isSending)
                return null;

            var batch = unsent;
            unsent = spare ?? new();
            spare = null;
            return batch;
        }
    }

    private async Task ReceiveAll(PipeReader input)
    {
        var replies = new ReplyReader();
        try
        {
            while (await input.ReadAsync() is { IsCompleted: false, Buffer: var bytes })
            {
                Volatile.Write(ref lastProgress, Stopwatch.GetTimestamp());
                while (replies.Read(ref bytes) is { } reply)
                {
                    TaskCompletionSource<Reply>? caller;
                    lock (gate)
                        pending.TryDequeue(out caller);
                    if (caller is null)
                        throw new IOException($"It sent the unexpected reply '{reply.Line}'.");
                    caller.SetResult(reply);
                }

                input.AdvanceTo(bytes.Start, bytes.End);
            }

            throw new IOException("It closed the connection.");
        }
        finally
        {
            await input.CompleteAsync();
        }
    }

    private void CheckProgress()
    {
        lock (gate)
        {
            if (pending.Count == 0 || Stopwatch.GetElapsedTime(Volatile.Read(ref lastProgress)) < timeout)
                return;
        }

        Fail(new IOException($"It was silent for {(Duration)timeout} (cache.timeout)."));
    }

    private void Fail(Exception cause)
    {
        lock (gate)
        {
            failure ??= cause as IOException ?? new IOException(cause.Message, cause);
            while (pending.TryDequeue(out var caller))
                caller.SetException(failure);
        }

        watchdog.Dispose();
        socket.Dispose();
    }
}
