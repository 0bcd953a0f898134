using System.Collections.Concurrent;
using Ludo.Extensibility;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;

namespace Ludo.Testing;

/// <summary>Gives each query to the client whose request ran it.</summary>
internal sealed class QueryRecorder : IQueryObserver, IStartupFilter
{
    /// <summary>Carries the id of a client's <see cref="QueryLog"/>. The application does not see it.</summary>
    public const string Header = "Ludo-Test-Queries";

    private readonly ConcurrentDictionary<string, QueryLog> open = new();
    private readonly AsyncLocal<QueryLog.Request?> current = new();

    /// <summary>Starts a log for the requests that carry its id, until it is disposed.</summary>
    public QueryLog Open()
    {
        var log = new QueryLog(closed => open.TryRemove(closed.Id, out _));
        open[log.Id] = log;
        return log;
    }

    public void Record(ExecutedQuery query) => current.Value?.Add(query.Sql);

    public Action<IApplicationBuilder> Configure(Action<IApplicationBuilder> next) => app => next(app.Use(Follow));

    private async Task Follow(HttpContext http, RequestDelegate rest)
    {
        var hasId = http.Request.Headers.Remove(Header, out var id);
        using var request = hasId ? open.GetValueOrDefault(id.ToString())?.BeginRequest() : null;
        current.Value = request;
        await rest(http);
    }
}
