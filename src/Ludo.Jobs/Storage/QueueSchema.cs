using Ludo.Data.Dialects;

namespace Ludo.Jobs;

/// <summary>The queue's tables. docs/job-storage.md says what each column holds.</summary>
internal static class QueueSchema
{
    /// <summary>
    /// The version of a row of <c>ludo_queue</c>. Version 1 is what <see cref="FirstReleaseJobs"/> reads.
    /// </summary>
    public const int Format = 2;

    /// <summary>A query that fails unless all the tables are there.</summary>
    public const string Probe =
        "SELECT 1 FROM ludo_queue, ludo_queue_pauses, ludo_queue_locks, ludo_queue_workers, ludo_schedules, "
        + "ludo_job_ticks WHERE 1 = 0";

    private static readonly TableIndex[] QueueIndexes =
    [
        new("ludo_queue_ready", "state, queue, priority, due, id") { Filter = States.AnyOf(States.Ready) },
        new("ludo_queue_deadline", "state, deadline") { Filter = States.AnyOf(States.All.Except([States.Ready])) },
        new("ludo_queue_limit", "limit_key, state, priority, due, id") { Filter = "limit_key IS NOT NULL" },
        new("ludo_queue_unique", "unique_key") { IsUnique = true },
    ];

    public static IEnumerable<string> CreateStatements(Dialect dialect)
    {
        var key = dialect.TextColumnType(isKey: true);
        var text = dialect.TextColumnType(isKey: false);
        var jobs = $"""
            id varchar(32) PRIMARY KEY, format integer NOT NULL, state varchar(16) NOT NULL, queue varchar(64) NOT NULL,
            priority integer NOT NULL, due bigint NOT NULL, deadline bigint NOT NULL, enqueued bigint NOT NULL,
            started bigint, worker varchar(32), cancelling integer NOT NULL DEFAULT 0,
            failures integer NOT NULL, crashes integer NOT NULL DEFAULT 0,
            unique_key varchar(64), claimed_key varchar(64),
            limit_key varchar(64), limit_count integer NOT NULL, trace varchar(64),
            type {text} NOT NULL, data {text} NOT NULL, errors {text}
            """;
        var workers =
            $"id varchar(32) PRIMARY KEY, name {text} NOT NULL, queues {text} NOT NULL, started bigint NOT "
            + "NULL, seen bigint NOT NULL, deadline bigint NOT NULL";
        var schedules =
            $"name {key} PRIMARY KEY, worker varchar(32), deadline bigint NOT NULL, last_start bigint, "
            + $"last_error {text}";
        return
        [
            .. dialect.CreateTableStatements("ludo_queue", jobs, QueueIndexes),
            .. dialect.CreateTableStatements("ludo_queue_pauses", "queue varchar(64) PRIMARY KEY", []),
            .. dialect.CreateTableStatements("ludo_queue_locks", "name varchar(64) PRIMARY KEY", []),
            .. dialect.CreateTableStatements("ludo_queue_workers", workers, []),
            .. dialect.CreateTableStatements(
                "ludo_job_ticks",
                $"name {key} PRIMARY KEY, free_from bigint NOT NULL",
                []
            ),
            .. dialect.CreateTableStatements("ludo_schedules", schedules, []),
        ];
    }
}
