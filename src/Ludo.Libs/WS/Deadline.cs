using System.Diagnostics.CodeAnalysis;

namespace Ludo.Libs;

/// <summary>The timeout of one call. Its clock runs only while the server is being waited for.</summary>
[SuppressMessage(
    "Design",
    "CA1001",
    Justification = "Between waits the source has no running timer, so it holds nothing."
)]
internal sealed class Deadline(WSCall call, TimeProvider time)
{
    private readonly CancellationTokenSource source = new(Timeout.InfiniteTimeSpan, time);

    /// <summary>Cancelled when a wait has taken too long, or its caller has cancelled.</summary>
    public CancellationToken Token => source.Token;

    public Wait Start(CancellationToken cancellationToken)
    {
        source.CancelAfter(call.Timeout);
        return new Wait(
            source,
            cancellationToken.UnsafeRegister(static source => ((CancellationTokenSource)source!).Cancel(), source)
        );
    }

    /// <summary>What to throw when <see cref="Token"/> has stopped a wait.</summary>
    public Exception Explain(Exception cancelled, CancellationToken cancellationToken) =>
        cancellationToken.IsCancellationRequested
            ? new OperationCanceledException(cancelled.Message, cancelled, cancellationToken)
            : new TimeoutException(
                $"{UrlText.ForDisplay(call.Url)} did not respond within "
                    + $"{(Duration)call.Timeout} ({WSSettings.TimeoutKey}, or WithTimeout).",
                cancelled
            );

    public readonly struct Wait(CancellationTokenSource source, CancellationTokenRegistration caller) : IDisposable
    {
        public void Dispose()
        {
            caller.Dispose();
            source.CancelAfter(Timeout.InfiniteTimeSpan);
        }
    }
}
