using System.Diagnostics.CodeAnalysis;

namespace Ludo.Jobs;

/// <summary>Runs jobs. A failure is always logged, and also reaches whoever awaits the job.</summary>
[SuppressMessage("ApiDesign", "RS0026", Justification = "The parameters' types tell the overloads apart.")]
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

    /// <summary>Stores a job with a time, a queue, a priority or a key.</summary>
    /// <inheritdoc cref="Enqueue(Job, CancellationToken)"/>
    Task<Guid> Enqueue(Job job, EnqueueOptions options, CancellationToken cancellationToken = default) =>
        throw new NotSupportedException($"{GetType().Name} does not implement Enqueue with options.");

    /// <summary>Stores many jobs in a few statements. Either all are stored, or none.</summary>
    /// <param name="jobs">The jobs. Those of one queue and priority start in this order.</param>
    /// <param name="options">Gives the options of each.</param>
    /// <param name="cancellationToken">Cancels the storing.</param>
    /// <returns>Their ids, in the same order.</returns>
    /// <exception cref="ArgumentException">A job does not round-trip through JSON.</exception>
    Task<IReadOnlyList<Guid>> EnqueueAll<TJob>(
        IEnumerable<TJob> jobs,
        Func<TJob, EnqueueOptions>? options = null,
        CancellationToken cancellationToken = default
    )
        where TJob : Job => throw new NotSupportedException($"{GetType().Name} does not implement EnqueueAll.");
}
