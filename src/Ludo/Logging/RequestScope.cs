using System.Buffers;
using System.Collections;
using System.Runtime.CompilerServices;
using Microsoft.Extensions.Logging;

namespace Ludo;

/// <summary>The log scope that names a request: by a proxy's <c>X-Request-Id</c>, else by Kestrel's own id.</summary>
internal sealed class RequestScope(string id) : IEnumerable<KeyValuePair<string, object?>>
{
    private static readonly SearchValues<char> Allowed = SearchValues.Create(
        "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz-_.:"
    );

    private string Id => id;

    public static IDisposable? Begin(ILogger logger, HttpContext http)
    {
        if (
            TrackedHeaders.Untracked(http.Request)["X-Request-Id"] is [{ Length: > 0 and <= 64 } given]
            && !given.AsSpan().ContainsAnyExcept(Allowed)
        )
            http.TraceIdentifier = given;
        return logger.BeginScope(new RequestScope(http.TraceIdentifier));
    }

    public static string? IdIn(IExternalScopeProvider? scopes)
    {
        var found = new StrongBox<string?>();
        scopes?.ForEachScope(static (scope, found) => found.Value = (scope as RequestScope)?.Id ?? found.Value, found);
        return found.Value;
    }

    public override string ToString() => $"RequestId:{id}";

    public IEnumerator<KeyValuePair<string, object?>> GetEnumerator()
    {
        yield return new("RequestId", id);
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
