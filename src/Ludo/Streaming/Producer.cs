namespace Ludo;

/// <summary>
/// The application's source of items, read for one client. The request can end even if the source ignores its token.
/// </summary>
internal sealed class Producer<T> : IAsyncDisposable
{
    private readonly IAsyncEnumerator<T> items;
    private readonly CancellationTokenSource ended;
    private readonly Lock gate = new();
    private Task<bool>? pending;
    private Action? disconnect;

    /// <summary>Starts reading.</summary>
    /// <param name="source">The items.</param>
    /// <param name="disconnect">
    /// Cuts the client off, when the source is a subscription that drops it for being too slow.
    /// </param>
    /// <param name="left">Cancelled when the client leaves.</param>
    /// <param name="other">Another reason to stop.</param>
    public Producer(IAsyncEnumerable<T> source, Action disconnect, CancellationToken left, CancellationToken other)
    {
        ended = CancellationTokenSource.CreateLinkedTokenSource(left, other);
        try
        {
            items = source.GetAsyncEnumerator(ended.Token);
        }
        catch
        {
            ended.Dispose();
            throw;
        }

        this.disconnect = disconnect;
        (items as IDroppable)?.OnDropped(Disconnect);
    }

    public T Current => items.Current;

    /// <summary>Whether there is another item.</summary>
    public ValueTask<bool> MoveNext()
    {
        ended.Token.ThrowIfCancellationRequested();
        var next = items.MoveNextAsync();

        // A subscription is known to honour its token.
        if (next.IsCompleted || items is IDroppable)
            return next;

        pending = next.AsTask();
        return new(pending.WaitAsync(ended.Token));
    }

    public async ValueTask DisposeAsync()
    {
        lock (gate)
            disconnect = null;
        await ended.CancelAsync();
        ended.Dispose();

        // An iterator cannot be disposed in mid-step. One that was cancelled ends in a moment, and its clean-up should
        // precede the request's.
        if (pending is { IsCompleted: false })
            await ((Task)pending)
                .WaitAsync(TimeSpan.FromSeconds(1))
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (pending is { IsCompleted: false })
            Promise.Forget(DisposeLater(pending));
        else
            await items.DisposeAsync();
    }

    private async Task DisposeLater(Task step)
    {
        await step.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await items.DisposeAsync();
    }

    // Under the lock, as the connection may serve another request once this one is over.
    private void Disconnect()
    {
        lock (gate)
            disconnect?.Invoke();
    }
}
