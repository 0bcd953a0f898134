using System.Data.Common;
using System.Text;
using System.Text.Json;
using Ludo.CompilerServices;
using Microsoft.Extensions.Logging;

namespace Ludo.Jobs;

/// <summary>Moves the jobs of format 1 into the queue, from <c>ludo_jobs</c> and from Quartz.NET's tables.</summary>
/// <remarks>
/// It goes on for as long as those tables exist, since a node of the first release may still add to them. A job is
/// added and removed in one transaction, and keeps its id.
/// </remarks>
internal sealed partial class FirstReleaseJobs(JobStore store, ILoggerFactory loggers)
{
    private const int BatchSize = 500;

    private readonly ILogger logger = loggers.CreateLogger("Ludo.Jobs");
    private bool hasOutbox;
    private bool hasQuartz;
    private bool hasLooked;
    private volatile bool hasLiveNode;

    /// <summary>Moves a batch, outside any transaction. It returns whether there may be more to move now.</summary>
    public async Task<bool> Import(QueueSession session)
    {
        // A failed query is a line in the server's log, so a database without the tables is asked once.
        if (!hasLooked || hasOutbox)
        {
            hasOutbox = await session.CanRun("SELECT 1 FROM ludo_jobs WHERE 1 = 0");
            hasQuartz = hasOutbox && await session.CanRun("SELECT 1 FROM ludo_qrtz_triggers WHERE 1 = 0");
            hasLooked = true;
        }

        if (!hasOutbox)
            return false;

        // The outbox comes first. If a crash left a job in both places, the row there is the later.
        var moved = await Move(session, "ludo_jobs", MoveOutbox);
        hasLiveNode = hasQuartz && await HasLiveNode(session);
        if (moved == 0 && hasQuartz && !hasLiveNode)
            moved = await Move(session, "ludo_qrtz_triggers", MoveTriggers);
        if (moved > 0)
            LogMoved(moved);
        return moved > 0;
    }

    /// <summary>
    /// Whether a node of the first release is running a scheduled job, under its lock of the session.
    /// </summary>
    /// <remarks>If not, this transaction holds that lock, so the other node sees the tick as taken.</remarks>
    public async Task<bool> IsRunningSchedule(QueueSession session, JobDefinition job)
    {
        // Only PostgreSQL could be shared then.
        if (!hasLiveNode)
            return false;
        var isFree = await session.Query(
            "SELECT pg_try_advisory_xact_lock(hashtext('ludo_jobs'), hashtext(@p0))",
            row => row.GetBoolean(0),
            job.Name
        );
        return !isFree.Single();
    }

    private static async Task<int> Move(QueueSession session, string table, Func<QueueSession, Task<int>> move)
    {
        var any = await session.Query($"SELECT 1 FROM {table} {session.Dialect.LimitClause(1, offset: 0)}", _ => true);
        return any.Count == 0 ? 0 : await session.InTransaction(() => move(session));
    }

    private static async Task<int> MoveOutbox(QueueSession session)
    {
        var rows = await session.Query(
            $"SELECT id, state, job FROM ludo_jobs ORDER BY id {session.TakeUnlocked(BatchSize)}",
            row => (Id: row.GetString(0), HasFailed: row.GetString(1) == "failed", Json: row.GetString(2))
        );

        // Of two rows for one job, the later has had more attempts.
        await JobInserts.InsertMissing(
            session,
            Enumerable.Reverse(rows).Select(row => Convert(row.Json, row.HasFailed))
        );
        foreach (var row in rows)
            await session.Execute("DELETE FROM ludo_jobs WHERE id = @p0", row.Id);
        return rows.Count;
    }

    // A trigger stays until its job has ended, so those that were running are among these.
    private static async Task<int> MoveTriggers(QueueSession session)
    {
        var triggers = await session.Query(
            $"SELECT trigger_name, trigger_group, job_data FROM ludo_qrtz_triggers {session.TakeUnlocked(BatchSize)}",
            row => (Name: row.GetString(0), Group: row.GetString(1), Json: JobOfTrigger(row))
        );
        await JobInserts.InsertMissing(session, triggers.Select(trigger => Convert(trigger.Json, hasFailed: false)));
        foreach (var (name, group, _) in triggers)
        {
            foreach (var table in (string[])["fired_triggers", "simple_triggers", "triggers"])
                await session.Execute(
                    $"DELETE FROM ludo_qrtz_{table} WHERE trigger_name = @p0 AND trigger_group = @p1",
                    name,
                    group
                );
        }

        return triggers.Count;
    }

    private static string JobOfTrigger(DbDataReader row)
    {
        var map = row.GetValue(2) is byte[] bytes ? Encoding.UTF8.GetString(bytes) : row.Text(2) ?? "";
        try
        {
            using var document = JsonDocument.Parse(map);
            return document.RootElement.GetProperty("job").GetString() ?? map;
        }
        catch (Exception failure) when (failure is JsonException or KeyNotFoundException or InvalidOperationException)
        {
            return map;
        }
    }

    private static NewJob Convert(string json, bool hasFailed)
    {
        if (Parse(json) is not { Format: 1, Type: not null, Data: not null } stored)
        {
            // It is kept as it is, where someone can look at it.
            var errors = JobErrors.Append(
                null,
                DateTimeOffset.UtcNow,
                "It was stored in a form that Ludo cannot read."
            );
            return new NewJob(Guid.CreateVersion7(), "(unreadable)", JsonSerializer.Serialize(json))
            {
                State = States.Failed,
                Errors = errors,
            };
        }

        var waiting = stored.Failures > 0 ? States.Retrying : States.Scheduled;
        return new NewJob(stored.Id, stored.Type, stored.Data)
        {
            State = hasFailed ? States.Failed : waiting,
            At = stored.Due,
            Failures = stored.Failures,
            Errors = stored.Reason is null ? null : JobErrors.Append(null, stored.Due, stored.Reason),
        };
    }

    private static StoredJob? Parse(string json)
    {
        try
        {
            return JsonSerializer.Deserialize<StoredJob>(json, JsonSerializerOptions.Web);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    // Such a node runs its own triggers. Quartz counts ticks from the year 1, and notes its interval in milliseconds.
    private async Task<bool> HasLiveNode(QueueSession session)
    {
        if (!store.IsShared)
            return false;
        var nodes = await session.Query(
            $"SELECT last_checkin_time, checkin_interval, {session.Clock.LeaseNow} FROM ludo_qrtz_scheduler_state",
            row =>
                (
                    CheckIn: new DateTimeOffset(row.GetInt64(0), TimeSpan.Zero),
                    Interval: TimeSpan.FromMilliseconds(row.GetInt64(1)),
                    Now: row.Moment(2)
                )
        );
        return nodes.Exists(node => node.CheckIn + (3 * node.Interval) > node.Now);
    }

    [LoggerMessage(LogLevel.Information, "Moved {Count} jobs of an earlier version of Ludo into the queue")]
    private partial void LogMoved(int count);

    /// <summary>A job as the first release stored it, in JSON.</summary>
    private sealed record StoredJob(
        int Format,
        Guid Id,
        string? Type,
        string? Data,
        DateTimeOffset Due,
        int Failures,
        string? Reason
    );
}
