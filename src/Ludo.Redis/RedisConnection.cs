using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Logging;
using StackExchange.Redis;

namespace Ludo.Redis;

/// <summary>
/// A node's one connection to Redis, which the cache and the streams share. The application starts whether or not the
/// server is up.
/// </summary>
internal sealed class RedisConnection : IDisposable
{
    public RedisConnection(IConfiguration config, StoreSettings settings, ILoggerFactory loggers)
    {
        var options = RedisUrl.Read(config);
        options.AbortOnConnectFail = false;
        options.BacklogPolicy = BacklogPolicy.FailFast;
        options.ReconnectRetryPolicy = new LinearRetry(500);

        // Keys can hold what visitors typed, which does not belong in the log.
        options.IncludeDetailInExceptions = false;
        Client = ConnectionMultiplexer.Connect(options);
        Database = Client.GetDatabase();
        Name = $"Redis at {string.Join(", ", options.EndPoints.Select(EndPointCollection.ToString))}";
        Outage = new Outage(
            Name,
            () => Database.KeyExistsAsync(settings.Prefix).WaitAsync(settings.Timeout),
            loggers.CreateLogger("Ludo.Cache")
        );
    }

    public ConnectionMultiplexer Client { get; }

    public IDatabase Database { get; }

    public string Name { get; }

    public Outage Outage { get; }

    /// <summary>
    /// Whether only replicas respond. The client then refuses a write itself, as if it had no connection.
    /// </summary>
    public bool IsReadOnly
    {
        get
        {
            var connected = Client.GetServers().Where(server => server.IsConnected).ToList();
            return connected.Count > 0 && connected.TrueForAll(server => server.IsReplica);
        }
    }

    /// <summary>Whether an exception is caused by the server or the network, and not a fault in the caller.</summary>
    public static bool IsFailure(Exception exception) =>
        exception
            is RedisException
                or RedisCommandException
                or TimeoutException
                or ObjectDisposedException
                or TaskCanceledException;

    public void Dispose()
    {
        Outage.Dispose();
        Client.Close(allowCommandsToComplete: false);
        Client.Dispose();
    }
}
