namespace Ludo;

/// <summary>The result that makes an action run again, after a time or when a task is done.</summary>
internal sealed class Suspension(TimeSpan delay, Task? awaited) : IResult
{
    /// <summary>
    /// Completes when it is time to run again, or when the token is cancelled. How the task ended is for the next run
    /// to find out.
    /// </summary>
    public Task Wait(TimeProvider time, CancellationToken cancellation) =>
        awaited?.WaitAsync(cancellation) ?? Task.Delay(delay, time, cancellation);

    public Task ExecuteAsync(HttpContext httpContext) =>
        throw new InvalidOperationException(
            "Suspend and WaitFor take effect only when an action or a [Before] method returns them unchanged."
        );
}
