namespace Ludo.Data;

/// <summary>Waits on the caller's thread, as <c>SaveChanges</c> must, without leaving the thread pool short.</summary>
/// <remarks>
/// The pool replaces blocked threads only a few each second, and all other requests would wait for that.
/// </remarks>
internal static class BlockingWait
{
    private static readonly Lock Sync = new();

    public static void For(Task task)
    {
        var isReplaced = !task.IsCompleted && Thread.CurrentThread.IsThreadPoolThread && AddThreads(1);
        try
        {
            task.GetAwaiter().GetResult();
        }
        finally
        {
            if (isReplaced)
                AddThreads(-1);
        }
    }

    private static bool AddThreads(int count)
    {
        lock (Sync)
        {
            ThreadPool.GetMinThreads(out var workers, out var completionPorts);
            return ThreadPool.SetMinThreads(workers + count, completionPorts);
        }
    }
}
