namespace Ludo;

/// <summary>The calls of validators that binding has asked for.</summary>
internal sealed class PendingValidators(HttpContext http)
{
    private readonly Queue<Func<CancellationToken, Task>> calls = [];
    private readonly Dictionary<Type, object> instances = [];

    public void Add<T>(Func<IServiceProvider, T> create, Func<T, CancellationToken, Task> call)
        where T : class => calls.Enqueue(cancellation => call(InstanceOf(create), cancellation));

    /// <summary>Runs them one by one, since they may share a database's context.</summary>
    public async Task Run(CancellationToken cancellation)
    {
        try
        {
            while (calls.TryDequeue(out var call))
                await call(cancellation);
        }
        finally
        {
            calls.Clear();
            await DisposeInstances();
        }
    }

    private T InstanceOf<T>(Func<IServiceProvider, T> create)
        where T : class
    {
        if (!instances.TryGetValue(typeof(T), out var instance))
            instances[typeof(T)] = instance = create(http.RequestServices);
        return (T)instance;
    }

    private async Task DisposeInstances()
    {
        foreach (var instance in instances.Values)
        {
            if (instance is IAsyncDisposable asynchronous)
                await asynchronous.DisposeAsync();
            else
                (instance as IDisposable)?.Dispose();
        }

        instances.Clear();
    }
}
