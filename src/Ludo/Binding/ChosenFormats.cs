using System.ComponentModel;
using System.Globalization;

namespace Ludo.CompilerServices;

/// <summary>The pattern of an <c>[As]</c>, as a type.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IPattern
{
    /// <summary>As it was written.</summary>
    static abstract string Text { get; }
}

/// <summary>A date or time in the pattern of an <c>[As]</c>, and in no other.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct PatternFormat<T, TPattern> : IValueFormat<T>
    where T : IFormattable
    where TPattern : IPattern
{
    private static readonly string Pattern = DatePatterns.FromJava(TPattern.Text);

    static Expectation IValueFormat<T>.Expected(ReadOnlySpan<char> text) =>
        new(
            typeof(T) == typeof(TimeOnly) ? "validation.time" : "validation.date",
            DatePatterns.Sample<T>().ToString(Pattern, CultureInfo.InvariantCulture)
        );

    static bool IValueFormat<T>.TryRead(ReadOnlySpan<char> text, out T value) =>
        DatePatterns.TryRead(text, Pattern, CultureInfo.InvariantCulture, out value);

    // A pattern with no offset is read as UTC.
    static ReadOnlySpan<char> IValueFormat<T>.Write(T value, Span<char> scratch) =>
        (value is DateTimeOffset instant ? instant.ToUniversalTime() : (IFormattable)value).ToString(
            Pattern,
            CultureInfo.InvariantCulture
        );
}

/// <summary>Whatever an application's own binder reads.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct BinderFormat<T, TBinder> : IValueFormat<T>
    where TBinder : IBinder<T>
{
    static Expectation IValueFormat<T>.Expected(ReadOnlySpan<char> text) => new("validation.invalid");

    static bool IValueFormat<T>.TryRead(ReadOnlySpan<char> text, out T value) =>
        TBinder.TryRead(text.ToString(), out value!);

    static ReadOnlySpan<char> IValueFormat<T>.Write(T value, Span<char> scratch) => TBinder.Write(value);
}

/// <summary>An absolute or a relative address.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct UriFormat : IValueFormat<Uri>
{
    static Expectation IValueFormat<Uri>.Expected(ReadOnlySpan<char> text) => new("validation.url");

    static bool IValueFormat<Uri>.TryRead(ReadOnlySpan<char> text, out Uri value) =>
        Uri.TryCreate(text.ToString(), UriKind.RelativeOrAbsolute, out value!);

    static ReadOnlySpan<char> IValueFormat<Uri>.Write(Uri value, Span<char> scratch) => value.OriginalString;
}
