using System.Collections;
using System.Diagnostics.CodeAnalysis;

namespace Ludo;

/// <summary>A value or none. The default is none. A <c>foreach</c> over it runs once or not at all.</summary>
[SuppressMessage("Naming", "CA1710", Justification = "It is Play's name, and a collection only for foreach.")]
public readonly record struct Option<T> : IEnumerable<T>
{
    private readonly T value;

    internal Option(T value)
    {
        this.value = value;
        IsDefined = true;
    }

    /// <summary>Whether there is a value.</summary>
    public bool IsDefined { get; }

    /// <summary>The value.</summary>
    /// <exception cref="InvalidOperationException">There is none.</exception>
    public T Get() =>
        IsDefined
            ? value
            : throw new InvalidOperationException(
                $"The Option<{typeof(T).Name}> has no value. Check IsDefined, or use TryGet."
            );

    /// <summary>The value, if there is one.</summary>
    public bool TryGet([MaybeNullWhen(false)] out T value)
    {
        value = this.value;
        return IsDefined;
    }

    /// <summary>The value, or another when there is none.</summary>
    public T GetOrElse(T otherwise) => IsDefined ? value : otherwise;

    /// <summary>What a function makes of the value, or none.</summary>
    public Option<TResult> Map<TResult>(Func<T, TResult> map) => IsDefined ? new Option<TResult>(map(value)) : default;

    /// <inheritdoc/>
    public IEnumerator<T> GetEnumerator()
    {
        if (IsDefined)
            yield return value;
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary><c>Some(value)</c> or <c>None</c>.</summary>
    public override string ToString() => IsDefined ? $"Some({value})" : "None";
}

/// <summary>Creates <see cref="Option{T}"/> values.</summary>
public static class Option
{
    /// <summary>An option with a value.</summary>
    public static Option<T> Some<T>(T value) => new(value);

    /// <summary>An option with none.</summary>
    public static Option<T> None<T>() => default;
}
