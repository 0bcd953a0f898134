using System.ComponentModel;
using Microsoft.AspNetCore.WebUtilities;

namespace Ludo.CompilerServices;

/// <summary>Reads typed arguments straight from a request's path and query, with no dictionary in between.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public struct UrlValues(HttpRequest request, Route route)
{
    private string? path;
    private string? mistakes;

    private enum Presence { Absent, Blank, Given }

    /// <summary>The 400 that names every value that was missing or wrong; null when all were good.</summary>
    public readonly IResult? Refusal => mistakes is null ? null : new ErrorResult(StatusCodes.Status400BadRequest, mistakes);

    /// <summary>One of the route's captures.</summary>
    public T Captured<T, TFormat>(int index)
        where TFormat : IValueFormat<T>
    {
        ref readonly var capture = ref route.Captures[index];
        return Read<T, TFormat>(capture.Name, route.Read(capture, request, path ??= RequestPath.Of(request)));
    }

    /// <summary>A value that the routes file spells out.</summary>
    public static T Literal<T, TFormat>(string text)
        where TFormat : IValueFormat<T> =>
        TFormat.TryRead(text, out var value)
            ? value
            : throw new FormatException($"The routes file gives the value '{text}', but it must be {TFormat.Expected}.");

    /// <summary>A query value that must be there.</summary>
    public T Required<T, TFormat>(string name)
        where TFormat : IValueFormat<T>
    {
        if (Find<T, TFormat>(name, out var value) != Presence.Given) Report($"'{name}' is required.");
        return value;
    }

    /// <summary>A query value, or the fallback when it is absent or blank.</summary>
    public T Optional<T, TFormat>(string name, T fallback)
        where TFormat : IValueFormat<T> =>
        Find<T, TFormat>(name, out var value) == Presence.Given ? value : fallback;

    /// <summary>A query value, the fallback when it is absent, or null when it is blank.</summary>
    public T? Nullable<T, TFormat>(string name, T? fallback)
        where T : struct
        where TFormat : IValueFormat<T> =>
        Find<T, TFormat>(name, out var value) switch { Presence.Given => value, Presence.Blank => null, _ => fallback };

    /// <summary>Every query value of a name, also written as <c>name[]</c>; null when there is none.</summary>
    public List<T>? Many<T, TFormat>(string name)
        where TFormat : IValueFormat<T>
    {
        List<T>? values = null;
        foreach (var pair in new QueryStringEnumerable(request.QueryString.Value))
        {
            var key = pair.DecodeName().Span;
            if (!(key.EndsWith("[]") ? key[..^2] : key).Equals(name, StringComparison.OrdinalIgnoreCase)) continue;
            values ??= [];
            if (!IsBlank<T>(pair.EncodedValue)) values.Add(Read<T, TFormat>(name, pair.DecodeValue().Span));
        }

        return values;
    }

    private static bool IsBlank<T>(ReadOnlyMemory<char> text) => text.IsEmpty && typeof(T) != typeof(string);

    private Presence Find<T, TFormat>(string name, out T value)
        where TFormat : IValueFormat<T>
    {
        var presence = Presence.Absent;
        value = default!;
        foreach (var pair in new QueryStringEnumerable(request.QueryString.Value))
        {
            if (!pair.DecodeName().Span.Equals(name, StringComparison.OrdinalIgnoreCase)) continue;
            if (IsBlank<T>(pair.EncodedValue))
            {
                if (presence == Presence.Absent) presence = Presence.Blank;
                continue;
            }

            (presence, value) = (Presence.Given, Read<T, TFormat>(name, pair.DecodeValue().Span));

            // The first value counts, except that a ticked box beats its hidden twin in either order.
            if (value is not false) break;
        }

        return presence;
    }

    private T Read<T, TFormat>(string name, ReadOnlySpan<char> text)
        where TFormat : IValueFormat<T>
    {
        if (!TFormat.TryRead(text, out var value)) Report($"'{name}' must be {TFormat.Expected}.");
        return value;
    }

    private void Report(string mistake)
    {
        if (mistakes?.Contains(mistake, StringComparison.Ordinal) != true) mistakes = mistakes is null ? mistake : $"{mistakes} {mistake}";
    }
}
