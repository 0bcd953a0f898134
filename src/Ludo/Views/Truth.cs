using System.Collections;
using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;

namespace Ludo.CompilerServices;

/// <summary>The test of <c>#{if}</c>: null, false, zero and empty are false.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Truth
{
    /// <summary>Tests a flag.</summary>
    public static bool Of(bool value) => value;

    /// <summary>Tests a value that may be missing.</summary>
    public static bool Of<T>([NotNullWhen(true)] T? value)
        where T : struct => value.HasValue && Test(value.GetValueOrDefault());

    /// <summary>Tests any value.</summary>
    public static bool Of<T>([NotNullWhen(true)] T value) => Test(value);

    /// <summary>Tests an expression that has no type of its own.</summary>
    public static bool Of([NotNullWhen(true)] object? value) => Test(value);

    private static bool Test<T>(T value) =>
        value switch
        {
            null
            or false
            or ""
            or 0
            or 0L
            or 0m
            or 0d
            or 0f
            or 0u
            or 0UL
            or (short)0
            or (ushort)0
            or (byte)0
            or (sbyte)0 => false,
            string => true,
            Markup markup => !markup.IsEmpty,
            ICollection collection => collection.Count > 0,
            IEnumerable items => HasAny(items),
            _ => true,
        };

    private static bool HasAny(IEnumerable items)
    {
        var enumerator = items.GetEnumerator();
        using (enumerator as IDisposable)
            return enumerator.MoveNext();
    }
}
