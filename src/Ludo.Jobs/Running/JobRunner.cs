using System.Diagnostics;
using Ludo.CompilerServices;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Ludo.Jobs;

/// <summary>Runs one job in a scope of its own, however it was started, and knows which are running.</summary>
internal sealed partial class JobRunner : IDisposable
{
    private readonly Dictionary<Type, JobDefinition> definitions;
    private readonly ILogger logger;
    private readonly HashSet<Task> running = [];
    private readonly CancellationTokenSource stopTimedOut = new();

    public JobRunner(
        IServiceProvider root,
        IEnumerable<JobDefinition> definitions,
        JobStatus status,
        IConfiguration config,
        ILoggerFactory loggers
    )
    {
        Status = status;
        Root = root;
        this.definitions = definitions.ToDictionary(job => job.Type);
        logger = loggers.CreateLogger("Ludo.Jobs");
        Threads = new JobThreads(JobSettings.Pool.Read(config));
    }

    public IServiceProvider Root { get; }

    public JobStatus Status { get; }

    public JobThreads Threads { get; }

    public IEnumerable<JobDefinition> Definitions => definitions.Values;

    /// <summary>Cancelled when the application is stopping and will wait no longer.</summary>
    public CancellationToken StopTimedOut => stopTimedOut.Token;

    public JobDefinition DefinitionOf(Job job) =>
        definitions.GetValueOrDefault(job.GetType())
        ?? throw new ArgumentException(
            $"The compiler has not listed {job.GetType().Name} as a job. "
                + "Declare it in the application, or make it public in a library that refers to Ludo.",
            nameof(job)
        );

    public Task<T> Run<T>(Job job, CancellationToken cancellation) => Run<T>(job, Threads, origin: null, cancellation);

    /// <param name="job">The job.</param>
    /// <param name="threads">Where it runs.</param>
    /// <param name="origin">The span that queued it, to which its own is linked.</param>
    /// <param name="cancellation">Is passed on to it.</param>
    public Task<T> Run<T>(Job job, JobThreads threads, ActivityContext? origin, CancellationToken cancellation)
    {
        var definition = DefinitionOf(job);

        // Whoever awaits must not go on with its own work on a job thread.
        var done = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (running)
            running.Add(done.Task);
        _ = Task.Factory.StartNew(
            () => Execute(definition, job, origin, done, cancellation),
            CancellationToken.None,
            TaskCreationOptions.DenyChildAttach,
            threads
        );
        return done.Task;
    }

    /// <summary>Runs a job. A failure is logged, and not thrown.</summary>
    public async Task RunAndLogFailure(Job job, CancellationToken cancellation = default) =>
        await ((Task)Run<object?>(job, cancellation)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    /// <summary>Waits for the running jobs until the timeout. Then it cancels them, and waits a second more.</summary>
    public async Task Drain(CancellationToken timeout)
    {
        await WhenIdle().WaitAsync(timeout).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await stopTimedOut.CancelAsync();
        await WhenIdle()
            .WaitAsync(TimeSpan.FromSeconds(1), CancellationToken.None)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    /// <summary>Lets the application stop without a run that has been given up on.</summary>
    public void StopWaitingFor(Task run)
    {
        lock (running)
            running.Remove(run);
    }

    public void Dispose() => Threads.Dispose();

    private async Task WhenIdle()
    {
        while (true)
        {
            Task[] now;
            lock (running)
                now = [.. running];
            if (now.Length == 0)
                return;
            await Task.WhenAll(now).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task Execute<T>(
        JobDefinition definition,
        Job job,
        ActivityContext? origin,
        TaskCompletionSource<T> done,
        CancellationToken cancellation
    )
    {
        using var linked = cancellation.CanBeCanceled
            ? CancellationTokenSource.CreateLinkedTokenSource(cancellation, StopTimedOut)
            : null;
        var token = linked?.Token ?? StopTimedOut;
        T? result = default;
        Exception? failure = null;
        var run = Status.Begin(definition, origin);
        try
        {
            token.ThrowIfCancellationRequested();
            await using var scope = Root.CreateAsyncScope();
            result = (T)(await definition.Run(job, scope.ServiceProvider, token))!;
        }
        catch (Exception exception)
        {
            failure = exception;
        }

        var isCancelled = failure is OperationCanceledException && token.IsCancellationRequested;
        if (failure is not null && !isCancelled)
            LogFailure(failure, definition.Name);
        Status.End(definition, run, isCancelled ? null : failure);
        lock (running)
            running.Remove(done.Task);
        if (isCancelled)
            done.SetCanceled(token);
        else if (failure is not null)
            done.SetException(failure);
        else
            done.SetResult(result!);
    }

    [LoggerMessage(LogLevel.Error, "The job {Job} failed")]
    private partial void LogFailure(Exception exception, string job);
}
