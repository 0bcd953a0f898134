using System.ComponentModel;

namespace Ludo.CompilerServices;

/// <summary>A value that only its JSON converter can read.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct JsonOnlyFormat<T> : IValueFormat<T>
{
    static Expectation IValueFormat<T>.Expected(ReadOnlySpan<char> text) => new("validation.invalid");

    static bool IValueFormat<T>.TryRead(ReadOnlySpan<char> text, out T value)
    {
        value = default!;
        return false;
    }

    static ReadOnlySpan<char> IValueFormat<T>.Write(T value, Span<char> scratch) => value?.ToString();
}
