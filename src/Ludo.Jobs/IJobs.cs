namespace Ludo.Jobs;

/// <summary>Runs jobs. A failure is always logged, and also reaches whoever awaits the job.</summary>
public interface IJobs
{
    /// <summary>Runs a job on this node's job threads. The token is passed on to it.</summary>
    Task Now(Job job, CancellationToken cancellationToken = default);

    /// <summary>Runs a job on this node's job threads, and returns its result. The token is passed on to it.</summary>
    Task<T> Now<T>(Job<T> job, CancellationToken cancellationToken = default);

    /// <summary>Runs a job after a delay. Stopping the application cancels it.</summary>
    Task In(Duration delay, Job job, CancellationToken cancellationToken = default);

    /// <summary>Runs a job after a delay, and returns its result. Stopping the application cancels it.</summary>
    Task<T> In<T>(Duration delay, Job<T> job, CancellationToken cancellationToken = default);

    /// <summary>Runs a job once a response has been sent, unless its status is 500 or more.</summary>
    void AfterResponse(HttpResponse response, Job job);

    /// <summary>Stores a job, so that it runs even if this process dies first, and is retried if it fails.</summary>
    /// <remarks>
    /// A job may run again after a crash, so repeating it must be safe. Inside a transaction on the default database
    /// it is stored by that transaction: it runs after the commit, and never after a rollback.
    /// </remarks>
    /// <returns>The job's id, as soon as it is stored and without waiting for it to run.</returns>
    /// <exception cref="ArgumentException">The job does not round-trip through JSON.</exception>
    Task<Guid> Enqueue(Job job, CancellationToken cancellationToken = default);
}
