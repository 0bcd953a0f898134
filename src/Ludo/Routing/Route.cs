using System.ComponentModel;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.CompilerServices;

/// <summary>One line of a routes file, as the generator describes it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class Route(RouteInfo info)
{
    /// <summary>What middleware can know about the line.</summary>
    public RouteInfo Info => info;

    /// <summary>The named parts of its host and path, in order.</summary>
    public Capture[] Captures { get; init; } = [];

    /// <summary>The arguments that the line itself gives.</summary>
    public (string Name, string Value)[] Arguments { get; init; } = [];

    /// <summary>The host that it demands, if any.</summary>
    public HostPattern? Host { get; init; }

    /// <summary>Creates the attributes of its controller and action.</summary>
    public Func<object[]>? Attributes { get; init; }

    /// <summary>The decoded captures of a request that this route matched, then the line's own arguments.</summary>
    internal IEnumerable<(string Name, string Value)> Values(HttpRequest request)
    {
        var path = RequestPath.Of(request);
        return Captures.Select(capture => (capture.Name, Read(capture, request, path).ToString())).Concat(Arguments);
    }

    /// <summary>One capture, decoded once.</summary>
    internal ReadOnlySpan<char> Read(in Capture capture, HttpRequest request, string path)
    {
        if (capture.IsHost)
            return Host?.Match(HostPattern.NameIn(request));
        var (start, length) = capture.Find(path);
        var text = path.AsSpan(start, length);
        return text.Contains('%') ? Uri.UnescapeDataString(text) : text;
    }

    /// <summary>Creates the handler of this route's requests in one application.</summary>
    internal abstract RequestDelegate CreateHandler(IServiceProvider services, EndpointMetadataCollection metadata);
}

/// <summary>A route that responds with a status alone.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class StatusRoute(RouteInfo info, int status) : Route(info)
{
    internal override RequestDelegate CreateHandler(IServiceProvider services, EndpointMetadataCollection metadata)
    {
        if (status < StatusCodes.Status400BadRequest)
            return new StatusResult(status).ExecuteAsync;
        var errors = services.GetRequiredService<IErrorResponder>();
        return http => errors.Send(http, status);
    }
}

/// <summary>Where a named value is in a matched path.</summary>
/// <param name="Name">The value's name.</param>
/// <param name="Segment">The segment in which it starts, from 0; -1 for the host.</param>
/// <param name="ToEnd">Whether the text to look in runs to the end of the path.</param>
/// <param name="Pattern">Finds the value in that text; null when it is the whole text.</param>
/// <param name="Group">The value's group in the pattern.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly record struct Capture(
    string Name,
    int Segment,
    bool ToEnd = false,
    RegexPattern? Pattern = null,
    string Group = ""
)
{
    internal bool IsHost => Segment < 0;

    internal (int Start, int Length) Find(ReadOnlySpan<char> path)
    {
        var start = 1;
        for (var i = 0; i < Segment; i++)
            start += path[start..].IndexOf('/') + 1;
        var length = !ToEnd && path[start..].IndexOf('/') is >= 0 and var slash ? slash : path.Length - start;
        if (Pattern is null)
            return (start, length);
        var inner = Pattern.Find(path.Slice(start, length).ToString(), Group);
        return (start + inner.Start, inner.Length);
    }
}
