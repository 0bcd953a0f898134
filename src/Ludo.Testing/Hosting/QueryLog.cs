using System.Collections.Concurrent;

namespace Ludo.Testing;

/// <summary>The SQL of one request, and of those that its redirects led to.</summary>
internal sealed class QueryLog(Action<QueryLog> close) : IDisposable
{
    private readonly ConcurrentQueue<Request> requests = new();

    public string Id { get; } = Guid.NewGuid().ToString("N");

    public Request BeginRequest()
    {
        var request = new Request();
        requests.Enqueue(request);
        return request;
    }

    /// <summary>The SQL in order, or null if a request has not ended in time.</summary>
    /// <remarks>A request may go on after its response is sent, as in a <c>[Finally]</c> method.</remarks>
    public IReadOnlyList<string>? WaitForAll(TimeSpan timeout) =>
        Task.WhenAll(requests.Select(request => request.Ended)).Wait(timeout)
            ? [.. requests.SelectMany(request => request.Queries)]
            : null;

    /// <summary>Takes no more requests.</summary>
    public void Dispose() => close(this);

    /// <summary>One request, which ends when it is disposed.</summary>
    internal sealed class Request : IDisposable
    {
        private readonly TaskCompletionSource ended = new();
        private readonly ConcurrentQueue<string> queries = new();

        public Task Ended => ended.Task;

        public IEnumerable<string> Queries => queries;

        // Background work that the request started keeps its execution context, and may outlive it.
        public void Add(string sql)
        {
            if (!Ended.IsCompleted)
                queries.Enqueue(sql);
        }

        public void Dispose() => ended.SetResult();
    }
}
