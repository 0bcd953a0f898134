using static Ludo.Jobs.QueueSession;

namespace Ludo.Jobs;

/// <summary>The SQL that takes jobs for this node, and that records how they ended. It runs in a transaction.</summary>
/// <remarks>
/// A job is changed only while its row names this worker, so a node that has lost a lease changes nothing.
/// </remarks>
internal sealed class Claims(WorkerConnection worker)
{
    /// <summary>Claims jobs to fill a queue's places some times over. It also says whether there may be more.</summary>
    public async Task<(List<ClaimedJob> Jobs, bool MayHaveMore)> Take(
        QueueSession session,
        string queue,
        int places,
        int rounds
    )
    {
        var count = (int)Math.Min((long)places * rounds, int.MaxValue);
        var found = await session.Query(
            $"""
            SELECT {ClaimedJob.Columns} FROM ludo_queue
            WHERE state = '{States.Ready}' AND queue = '{queue}' AND {NotPaused($"'{queue}'")}
            ORDER BY priority, due, id {session.TakeUnlocked(count)}
            """,
            ClaimedJob.Read
        );
        if (found.Count > places && !found.TrueForAll(job => job.CanBeClaimedEarly))
            return (await Start(session, found[..places]), true);
        return (await Start(session, found), found.Count == count);
    }

    /// <summary>Claims one job that is to run alone.</summary>
    public async Task<List<ClaimedJob>> TakeSuspect(QueueSession session, Guid id) =>
        await Start(
            session,
            await session.Query(
                $"SELECT {ClaimedJob.Columns} FROM ludo_queue WHERE id = '{id:N}' "
                    + $"AND state = '{States.Suspect}' {session.TakeUnlocked(1)}",
                ClaimedJob.Read
            )
        );

    /// <summary>Records outcomes, and returns the queues in which that lets a blocked job run.</summary>
    public async Task<List<string>> Record(QueueSession session, List<Outcome> outcomes)
    {
        var now = session.Clock.Now;
        var keys = outcomes.Select(outcome => outcome.Job.LimitKey).OfType<string>().ToList();
        if (keys.Count > 0)
            ConcurrencyLimits.Lock(session);

        var notStarted = outcomes.Where(outcome => !outcome.HasStarted).Select(outcome => outcome.Job).ToList();
        if (notStarted.Count > 0)
            await UndoStart(session, notStarted.ConvertAll(job => job.Id), notStarted.Exists(job => job.IsUnique));

        foreach (var alike in outcomes.Where(outcome => outcome.Errors is null).GroupBy(outcome => outcome.State))
            EndClaim(session, alike.Select(outcome => outcome.Job.Id), alike.Key);

        foreach (var failure in outcomes.Where(outcome => outcome.Errors is not null))
        {
            var due = $"{now} + {QueueClock.Literal(failure.Delay)}";
            await session.Execute(
                $"""
                UPDATE ludo_queue SET state = {UnlessCancelling($"'{failure.State}'")}, due = {due}, deadline = {due},
                    failures = failures + 1, crashes = 0, errors = @p0, worker = NULL
                WHERE {Held([failure.Job.Id])}
                """,
                failure.Errors
            );
        }

        return await ConcurrencyLimits.Unblock(session, keys);
    }

    public void Renew(QueueSession session, IReadOnlyCollection<Guid> ids)
    {
        if (ids.Count > 0)
            session.Defer($"UPDATE ludo_queue SET deadline = {worker.LeaseEnd} WHERE {Held(ids)}");
    }

    /// <summary>Gives back what this node claimed without learning of it, as when a commit's reply was lost.</summary>
    /// <remarks>Their leases would otherwise expire, which counts as a crash.</remarks>
    public async Task ReleaseUnknown(QueueSession session, IReadOnlyCollection<Guid> known)
    {
        var claimed = await session.QueryIds(
            $"SELECT id FROM ludo_queue WHERE state = '{States.Running}' AND worker = '{worker.WorkerId}'"
        );
        var unknown = claimed.Except(known).ToList();
        if (unknown.Count == 0)
            return;
        await UndoStart(session, unknown, mayBeUnique: true);
        EndClaim(session, unknown, States.Ready);
    }

    /// <summary>Which of these jobs this node still holds, and whether someone has asked to cancel each.</summary>
    public async Task<Dictionary<Guid, bool>> ReadHeld(QueueSession session, IReadOnlyCollection<Guid> ids)
    {
        var rows = await session.Query($"SELECT id, cancelling FROM ludo_queue WHERE {Held(ids)}", row =>
            KeyValuePair.Create(row.Id(0), row.Count(1) != 0)
        );
        return new Dictionary<Guid, bool>(rows);
    }

    /// <summary>A condition that the queue that an expression names is not paused.</summary>
    public static string NotPaused(string queue) =>
        $"NOT EXISTS (SELECT 1 FROM ludo_queue_pauses p WHERE p.queue = {queue})";

    /// <summary>An expression for a state, or for cancelled if someone has asked for that.</summary>
    public static string UnlessCancelling(string state) =>
        $"CASE WHEN cancelling = 0 THEN {state} ELSE '{States.Cancelled}' END";

    private string Held(IEnumerable<Guid> ids) => $"id IN ({List(ids)}) AND worker = '{worker.WorkerId}'";

    // A job that has been tried before keeps the time of this claim, since the earlier time is gone.
    private async Task UndoStart(QueueSession session, List<Guid> ids, bool mayBeUnique)
    {
        session.Defer($"UPDATE ludo_queue SET started = NULL WHERE {Held(ids)} AND errors IS NULL");
        if (!mayBeUnique)
            return;

        // A key that another job has taken since the claim stays with that one.
        var owners = await session.QueryIds(
            $"""
            SELECT min(id) FROM ludo_queue q WHERE {Held(ids)} AND claimed_key IS NOT NULL
                AND NOT EXISTS (SELECT 1 FROM ludo_queue other WHERE other.unique_key = q.claimed_key)
            GROUP BY claimed_key
            """
        );
        if (owners.Count > 0)
            session.Defer($"UPDATE ludo_queue SET unique_key = claimed_key WHERE {Held(owners)} AND cancelling = 0");
    }

    private void EndClaim(QueueSession session, IEnumerable<Guid> ids, string nextState)
    {
        var state = nextState == States.Ready ? UnlessCancelling(Leases.WaitingState) : $"'{nextState}'";
        session.Defer(
            $"UPDATE ludo_queue SET state = {state}, deadline = {session.Clock.Now}, worker = NULL WHERE {Held(ids)}"
        );
    }

    private async Task<List<ClaimedJob>> Start(QueueSession session, List<ClaimedJob> found)
    {
        var admitted = await ConcurrencyLimits.Admit(session, found);
        if (admitted.Count > 0)
        {
            session.Defer(
                $"""
                UPDATE ludo_queue SET state = '{States.Running}', worker = '{worker.WorkerId}',
                    claimed_key = unique_key, unique_key = NULL,
                    started = {session.Clock.Now}, deadline = {worker.LeaseEnd}
                WHERE id IN ({List(admitted.Select(job => job.Id))})
                """
            );
        }

        await ConcurrencyLimits.Block(session, [.. found.Except(admitted)]);
        return admitted;
    }
}
