using System.ComponentModel;

namespace Ludo.CompilerServices;

/// <summary>The base of an application's generated matcher. It holds no state.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class Router
{
    /// <summary>How many routes there are.</summary>
    public abstract int Count { get; }

    /// <summary>A route, by its place in the routes file.</summary>
    public abstract Route this[int index] { get; }

    /// <summary>Offers the routes whose pattern fits an encoded path.</summary>
    public abstract void Match(ref RouteMatch match, ReadOnlySpan<char> path);

    /// <summary>Splits the first segment off a path that starts with a slash.</summary>
    protected static ReadOnlySpan<char> Next(ReadOnlySpan<char> path, out ReadOnlySpan<char> rest)
    {
        var end = 1;
        while (end < path.Length && path[end] != '/')
            end++;
        rest = path[end..];
        return path[1..end];
    }

    /// <summary>Spreads the segments of a node that has many.</summary>
    protected static int Hash(ReadOnlySpan<char> segment) => SegmentHash.Of(segment);

    /// <summary>
    /// A segment in lower case, for the names that <c>{controller}</c> and <c>{action}</c> stand for.
    /// </summary>
    protected static ReadOnlySpan<char> Fold(ReadOnlySpan<char> segment) =>
        segment.ContainsAnyInRange('A', 'Z') ? segment.ToString().ToLowerInvariant() : segment;
}

/// <summary>The search for a request's route: the earliest line that is offered wins.</summary>
/// <param name="method">The kind of request.</param>
/// <param name="host">Its host, without the port; null to ask <paramref name="request"/>.</param>
/// <param name="request">The request; null when a generated URL is being checked.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public struct RouteMatch(Methods method, string? host, HttpRequest? request)
{
    /// <summary>The earliest route so far, or <see cref="int.MaxValue"/>.</summary>
    public int Best { get; private set; } = int.MaxValue;

    internal readonly bool Found => Best != int.MaxValue;

    /// <summary>The methods of the routes that match the path.</summary>
    internal Methods Allowed { get; private set; }

    /// <summary>Records a route that fits the path.</summary>
    public void Offer(int route, Methods methods)
    {
        Allowed |= methods;
        if ((methods & method) != 0 && route < Best)
            Best = route;
    }

    /// <summary>Whether the request is for such a host.</summary>
    public bool HostIs(HostPattern pattern) =>
        pattern.Match(host ??= request is null ? "" : HostPattern.NameIn(request)) is not null;

    /// <summary>Whether the request accepts one of the formats, or has no preference that Ludo knows.</summary>
    public readonly bool Accepts(params ReadOnlySpan<string> formats) =>
        request is not null && (FormatNegotiation.Negotiate(request) is not { } format || formats.Contains(format));
}
