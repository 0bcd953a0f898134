using System.Diagnostics;
using Hangfire;
using Hangfire.PostgreSql;
using Hangfire.PostgreSql.Factories;

/// <summary>Hangfire on PostgreSQL at its default settings, in the same process and database as Ludo's queue.</summary>
public sealed class HangfirePeer(Countdown countdown) : JobActivator
{
    /// <summary>The seconds that it takes to run jobs that are waiting.</summary>
    public static async Task<double> Run(string connection, int count, Countdown countdown)
    {
        var options = new PostgreSqlStorageOptions();
        var storage = new PostgreSqlStorage(new NpgsqlConnectionFactory(connection, options), options);
        var client = new BackgroundJobClient(storage);
        for (var turn = 0; turn < count; turn++)
            client.Enqueue<HangfirePeer>(peer => peer.Signal());

        var done = countdown.From(count);
        var started = Stopwatch.GetTimestamp();
        using var server = new BackgroundJobServer(
            new BackgroundJobServerOptions { Activator = new HangfirePeer(countdown) },
            storage
        );
        return Stopwatch.GetElapsedTime(started, await done).TotalSeconds;
    }

    public override object ActivateJob(Type jobType) => this;

    public void Signal() => countdown.Signal();
}
