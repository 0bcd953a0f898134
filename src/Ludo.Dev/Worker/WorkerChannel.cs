using System.Text;

namespace Ludo.Dev;

/// <summary>What <c>ludo run</c> and its worker tell each other.</summary>
internal enum Signal : byte
{
    /// <summary>To the worker, with an image.</summary>
    Start,

    /// <summary>To the worker.</summary>
    Stop,

    /// <summary>From the worker, with its address and the warnings of its start.</summary>
    Started,

    /// <summary>From the worker, with a report.</summary>
    Failed,

    /// <summary>From the worker, which needs a full image.</summary>
    PatchRefused,

    /// <summary>From the worker.</summary>
    Stopped,
}

/// <summary>The pipe between the two. When it closes, each side assumes that the other has exited.</summary>
internal sealed class WorkerChannel(Stream pipe) : IDisposable
{
    /// <summary>The variable that tells a worker the name of its pipe.</summary>
    public const string PipeVariable = "_LUDO_PIPE";

    /// <summary>The variable that is set if the application has its own <c>Main</c>.</summary>
    public const string OwnMainVariable = "_LUDO_OWN_MAIN";

    /// <summary>The header in which the proxy passes on the client's address.</summary>
    public const string PeerHeader = "X-Ludo-Peer";

    public BinaryReader Input { get; } = new(pipe, Encoding.UTF8, leaveOpen: true);

    /// <summary>Waits for the next signal; null when the other side is gone.</summary>
    public Signal? Receive()
    {
        try
        {
            var value = pipe.ReadByte();
            return value >= 0 ? (Signal)value : null;
        }
        catch (Exception exception) when (exception is IOException or ObjectDisposedException)
        {
            return null;
        }
    }

    /// <summary>If the other side is gone, the next <see cref="Receive"/> says so.</summary>
    public void Send(Signal signal, Action<BinaryWriter>? content = null)
    {
        using var message = new MemoryStream();
        using var output = new BinaryWriter(message);
        output.Write((byte)signal);
        content?.Invoke(output);
        try
        {
            message.WriteTo(pipe);
        }
        catch (Exception exception) when (exception is IOException or ObjectDisposedException)
        {
            return;
        }
    }

    public void SendStarted(string address, IServiceProvider services) => Send(Signal.Started, output =>
        {
            output.Write(address);
            output.Write(string.Join('\n', ApplicationSetup.WarningsOf(services)));
        });

    public void Dispose()
    {
        Input.Dispose();
        pipe.Dispose();
    }
}
