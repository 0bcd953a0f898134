using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Logging;
using StackExchange.Redis;

namespace Ludo.Redis;

/// <summary>A node's one connection to Redis, which the cache and the streams share. The application starts whether or not the server is up.</summary>
internal sealed class RedisLink : IDisposable
{
    private readonly ConfigurationOptions options;
    private readonly Lock gate = new();
    private volatile ConnectionMultiplexer? client;
    private ConnectionMultiplexer? sentinels;
    private Action<ConnectionMultiplexer>? onConnected;
    private bool isDisposed;

    public RedisLink(IConfiguration config, StoreSettings settings, ILoggerFactory loggers)
    {
        options = RedisUrl.Read(config);
        options.AbortOnConnectFail = false;
        options.BacklogPolicy = BacklogPolicy.FailFast;
        options.ReconnectRetryPolicy = new LinearRetry(500);

        // Keys can hold what visitors typed, which does not belong in the log.
        options.IncludeDetailInExceptions = false;
        Name = $"Redis at {string.Join(", ", options.EndPoints.Select(EndPointCollection.ToString))}";
        Outage = new Outage(Name, Probe, loggers.CreateLogger("Ludo.Cache"));
        try
        {
            Connect();
        }
        catch (Exception failure) when (IsFailure(failure))
        {
            Outage.Begin(failure);
        }

        Task Probe()
        {
            if (client is null) Connect();
            return Database.KeyExistsAsync(settings.Prefix).WaitAsync(settings.Timeout);
        }
    }

    /// <exception cref="RedisException">No sentinel has named the primary yet.</exception>
    public ConnectionMultiplexer Client =>
        client ?? throw new RedisException($"No sentinel has named the primary of '{options.ServiceName}' yet.");

    /// <inheritdoc cref="Client"/>
    public IDatabase Database => field ??= Client.GetDatabase();

    public string Name { get; }

    public Outage Outage { get; }

    /// <summary>Whether only replicas answer. The client then refuses a write itself, as if it had no connection.</summary>
    public bool IsReadOnly =>
        client?.GetServers().Where(server => server.IsConnected).ToList() is [_, ..] up
        && up.TrueForAll(server => server.IsReplica);

    /// <summary>Whether an exception is the server's doing, or the network's, and not a fault in the caller.</summary>
    public static bool IsFailure(Exception exception) =>
        exception is RedisException or RedisCommandException or TimeoutException or ObjectDisposedException or TaskCanceledException;

    /// <summary>Calls back once: at once, or with Sentinel as soon as the primary is known.</summary>
    public void WhenConnected(Action<ConnectionMultiplexer> action)
    {
        lock (gate)
        {
            if (client is null) onConnected += action;
            else action(client);
        }
    }

    public void Dispose()
    {
        Outage.Dispose();
        lock (gate)
        {
            isDisposed = true;
            Close(client);
            Close(sentinels);
        }
    }

    private static void Close(ConnectionMultiplexer? connection)
    {
        connection?.Close(allowCommandsToComplete: false);
        connection?.Dispose();
    }

    // The client keeps trying a server by itself. With Sentinel it throws instead, until one has named the primary.
    private void Connect()
    {
        if (string.IsNullOrEmpty(options.ServiceName))
        {
            client = ConnectionMultiplexer.Connect(options);
            return;
        }

        // In two steps, since the client's own single step leaves this connection open each time that it fails.
        var sentinelOptions = options.Clone();
        sentinelOptions.User = options.SentinelUser;
        sentinelOptions.Password = options.SentinelPassword;
        var connection = ConnectionMultiplexer.SentinelConnect(sentinelOptions);
        try
        {
            Adopt(connection.GetSentinelMasterConnection(options), connection);
        }
        catch
        {
            Close(connection);
            throw;
        }
    }

    private void Adopt(ConnectionMultiplexer primary, ConnectionMultiplexer sentinelConnection)
    {
        lock (gate)
        {
            if (isDisposed) Close(primary);
            ObjectDisposedException.ThrowIf(isDisposed, this);
            sentinels = sentinelConnection;
            client = primary;
            onConnected?.Invoke(primary);
        }
    }
}
