namespace Ludo;

/// <summary>Play's ways of combining promises. A <see cref="Task"/> is the promise.</summary>
/// <remarks>
/// None of them cancels an input: a token ends only the waiting. A failure that nobody waits for any more is dropped.
/// </remarks>
public static class Promise
{
    /// <summary>The values in the order given, once every task is done.</summary>
    /// <remarks>
    /// If any failed, it fails as the earliest of those in that order did; otherwise, if any was cancelled, it is
    /// cancelled.
    /// </remarks>
    public static async Task<IReadOnlyList<T>> WaitAll<T>(
        IEnumerable<Task<T>> tasks,
        CancellationToken cancellationToken = default
    ) => await Task.WhenAll(tasks).WaitAsync(cancellationToken);

    /// <inheritdoc cref="WaitAll{T}(IEnumerable{Task{T}}, CancellationToken)"/>
    public static Task<IReadOnlyList<T>> WaitAll<T>(params Task<T>[] tasks) => WaitAll(tasks, default);

    /// <summary>
    /// The outcome of the first task to finish, even if that is a failure or a cancellation. Among those already done,
    /// the earliest given wins.
    /// </summary>
    /// <exception cref="ArgumentException">There are no tasks.</exception>
    public static async Task<T> WaitAny<T>(IEnumerable<Task<T>> tasks, CancellationToken cancellationToken = default) =>
        await (Task<T>)await Race([.. tasks], cancellationToken);

    /// <inheritdoc cref="WaitAny{T}(IEnumerable{Task{T}}, CancellationToken)"/>
    public static Task<T> WaitAny<T>(params Task<T>[] tasks) => WaitAny(tasks, default);

    /// <summary>As <c>WaitAny</c>, for two tasks of different types, telling which one finished first.</summary>
    public static async Task<Either<TLeft, TRight>> WaitEither<TLeft, TRight>(
        Task<TLeft> left,
        Task<TRight> right,
        CancellationToken cancellationToken = default
    ) =>
        await Race([left, right], cancellationToken) == left
            ? Either.Left<TLeft, TRight>(await left)
            : Either.Right<TLeft, TRight>(await right);

    /// <summary>A task's value, or none if the other task, such as <c>Delay("30s")</c>, finishes first.</summary>
    public static async Task<Option<T>> WaitEither<T>(
        Task<T> task,
        Task other,
        CancellationToken cancellationToken = default
    )
    {
        if (await Race([task, other], cancellationToken) == task)
            return Option.Some(await task);
        await other;
        return default;
    }

    /// <summary>Calls back when a task has succeeded, failed or been cancelled; at once if it already has.</summary>
    /// <returns>A task that ends, or fails, with the callback.</returns>
    public static async Task OnRedeem<TTask>(this TTask task, Action<TTask> callback)
        where TTask : Task
    {
        await task.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        callback(task);
    }

    /// <summary>Marks a failure as seen, so that the runtime does not report it when the task is collected.</summary>
    internal static void Forget(Task task)
    {
        const TaskContinuationOptions Options =
            TaskContinuationOptions.OnlyOnFaulted | TaskContinuationOptions.ExecuteSynchronously;
        if (!task.IsCompletedSuccessfully)
            task.ContinueWith(
                static failed => failed.Exception,
                CancellationToken.None,
                Options,
                TaskScheduler.Default
            );
    }

    private static async Task<Task> Race(Task[] tasks, CancellationToken cancellationToken)
    {
        Task? winner = null;
        try
        {
            return winner = await Task.WhenAny(tasks).WaitAsync(cancellationToken);
        }
        finally
        {
            foreach (var task in tasks)
            {
                if (task.AsyncState is IRaceParticipant participant)
                    participant.Settle(task, task == winner);
                else if (task != winner)
                    Forget(task);
            }
        }
    }
}

/// <summary>
/// The state of a task that takes its value from a queue, and must give it back when it loses a race.
/// </summary>
internal interface IRaceParticipant
{
    void Settle(Task task, bool won);
}
