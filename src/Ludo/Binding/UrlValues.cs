using System.ComponentModel;
using Microsoft.AspNetCore.WebUtilities;

namespace Ludo.CompilerServices;

/// <summary>Reads typed arguments straight from a request's path and query, with no dictionary in between.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public struct UrlValues(HttpRequest request, Route route)
{
    private string? path;
    private List<FieldError>? errors;

    private enum Presence
    {
        Absent,
        Blank,
        Given,
    }

    private readonly Messages Language => Languages.MessagesOf(request.HttpContext);

    /// <summary>The 400 that names every value that was missing or wrong; null when all were good.</summary>
    public readonly IResult? Refusal => errors is null ? null : new InvalidResult(errors);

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
            : throw new FormatException(
                $"The routes file gives a wrong value: {Error(text, TFormat.Expected(text), Messages.BuiltIn)}"
            );

    /// <summary>A query value that must be there.</summary>
    public T Required<T, TFormat>(string name)
        where TFormat : IValueFormat<T>
    {
        if (Find<T, TFormat>(name, out var value) != Presence.Given)
            Report(name, new Expectation("validation.required"));
        return value;
    }

    /// <summary>A query value, or the fallback when it is absent or blank.</summary>
    public T Optional<T, TFormat>(string name, T fallback)
        where TFormat : IValueFormat<T> => Find<T, TFormat>(name, out var value) == Presence.Given ? value : fallback;

    /// <summary>A query value, the fallback when it is absent, or null when it is blank.</summary>
    public T? Nullable<T, TFormat>(string name, T? fallback)
        where T : struct
        where TFormat : IValueFormat<T> =>
        Find<T, TFormat>(name, out var value) switch
        {
            Presence.Given => value,
            Presence.Blank => null,
            _ => fallback,
        };

    /// <summary>
    /// Every query value of a name, also written as <c>name[]</c> or <c>name[0]</c>; null when there is none.
    /// </summary>
    public List<T>? Many<T, TFormat>(string name)
        where TFormat : IValueFormat<T>
    {
        List<T>? values = null;
        foreach (var pair in new QueryStringEnumerable(request.QueryString.Value))
        {
            var key = pair.DecodeName().Span;
            if (
                key.StartsWith(name, StringComparison.OrdinalIgnoreCase)
                && key[name.Length..] is ['.', ..] or ['[', not ']', ..]
            )
                return Numbered<T, TFormat>(name);
            if (!(key.EndsWith("[]") ? key[..^2] : key).Equals(name, StringComparison.OrdinalIgnoreCase))
                continue;
            values ??= [];
            if (!IsBlank<T>(pair.EncodedValue))
                values.Add(Read<T, TFormat>(name, pair.DecodeValue().Span));
        }

        return values;
    }

    private static bool IsBlank<T>(ReadOnlyMemory<char> text) =>
        typeof(T) != typeof(string) && !text.Span.ContainsAnyExcept('+');

    private static FieldError Error(string name, Expectation expected, Messages language) =>
        new(name, expected.Key, expected.Arguments, language, new FieldLabel(name, IsQuoted: true));

    private List<T> Numbered<T, TFormat>(string name)
        where TFormat : IValueFormat<T>
    {
        var binder = new Binder(request.HttpContext);
        var values = binder
            .Named(name)
            .List(static item => item.Value<T, TFormat>(), skipsBlanks: typeof(T) != typeof(string));
        if (binder.Errors.Count > 0)
            (errors ??= []).AddRange(binder.Errors.All);
        return values;
    }

    private Presence Find<T, TFormat>(string name, out T value)
        where TFormat : IValueFormat<T>
    {
        var presence = Presence.Absent;
        value = default!;
        foreach (var pair in new QueryStringEnumerable(request.QueryString.Value))
        {
            if (!pair.DecodeName().Span.Equals(name, StringComparison.OrdinalIgnoreCase))
                continue;
            if (IsBlank<T>(pair.EncodedValue))
            {
                if (presence == Presence.Absent)
                    presence = Presence.Blank;
                continue;
            }

            presence = Presence.Given;
            value = Read<T, TFormat>(name, pair.DecodeValue().Span);

            // The first value counts, except that a ticked box beats its hidden twin in either order.
            if (value is not false)
                break;
        }

        return presence;
    }

    private T Read<T, TFormat>(string name, ReadOnlySpan<char> text)
        where TFormat : IValueFormat<T>
    {
        var isRead =
            TFormat.TryRead(text, out var value)
            || (TFormat.FollowsLanguage && DatePatterns.TryRead(text, Language, out value));
        if (!isRead)
        {
            Report(name, TFormat.Expected(text));
            return value!;
        }

        return WallClockReader.ZoneFor<T, TFormat>(text) is { } zone
            ? WallClockReader.ToInstant<T, TFormat>(value!, zone)
            : value!;
    }

    private void Report(string name, Expectation expected)
    {
        if (errors?.Exists(known => known.Field == name) != true)
            (errors ??= []).Add(Error(name, expected, Language));
    }
}
