using System.Diagnostics.CodeAnalysis;

namespace Ludo;

/// <summary>
/// Says how a value is written: the pattern of a date or time, such as <c>dd.MM.yyyy</c>, or what separates a list's
/// items, such as <c>,</c>.
/// </summary>
[AttributeUsage(AttributeTargets.Parameter | AttributeTargets.Property | AttributeTargets.Field)]
public sealed class AsAttribute(string format) : Attribute
{
    /// <summary>The pattern, in .NET's or Java's letters, or the separator.</summary>
    public string Format => format;
}

/// <summary>
/// Reads a value, or each item of a list, with a binder of your own. Links and filled forms are written with it too.
/// </summary>
/// <typeparam name="TBinder">An <see cref="IBinder{T}"/> of the value's type.</typeparam>
[AttributeUsage(AttributeTargets.Parameter | AttributeTargets.Property | AttributeTargets.Field)]
public sealed class AsAttribute<TBinder> : Attribute;

/// <summary>
/// Marks a <see cref="DateTime"/> that is the same in every time zone, such as the time on a local timetable. It is
/// bound and put into forms as it is, and not converted from or to the request's zone.
/// </summary>
[AttributeUsage(AttributeTargets.Parameter | AttributeTargets.Property | AttributeTargets.Field)]
public sealed class WallClockAttribute : Attribute;

/// <summary>Keeps a member from ever taking its value from a request. It keeps its default.</summary>
[AttributeUsage(AttributeTargets.Parameter | AttributeTargets.Property | AttributeTargets.Field)]
public sealed class NoBindingAttribute : Attribute;

/// <summary>
/// Turns one piece of text into a value and back, for <see cref="AsAttribute{TBinder}"/>. A type of your own can be
/// <see cref="IParsable{T}"/> instead.
/// </summary>
public interface IBinder<T>
{
    /// <summary>Reads text that is not blank. False makes it a validation error.</summary>
    static abstract bool TryRead(string text, [MaybeNullWhen(false)] out T value);

    /// <summary>Writes a value so that it reads back the same.</summary>
    static abstract string Write(T value);
}
