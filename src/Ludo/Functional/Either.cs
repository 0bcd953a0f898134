namespace Ludo;

/// <summary>A value of one of two types.</summary>
public sealed record Either<TLeft, TRight>
{
    internal Either(Option<TLeft> left, Option<TRight> right)
    {
        Left = left;
        Right = right;
    }

    /// <summary>The value, if it is of the first type.</summary>
    public Option<TLeft> Left { get; }

    /// <summary>The value, if it is of the second type.</summary>
    public Option<TRight> Right { get; }

    /// <summary>Calls the function for the side that has the value.</summary>
    public TResult Match<TResult>(Func<TLeft, TResult> left, Func<TRight, TResult> right) =>
        Left.TryGet(out var value) ? left(value) : right(Right.Get());

    /// <summary><c>Left(value)</c> or <c>Right(value)</c>.</summary>
    public override string ToString() => Match(left => $"Left({left})", right => $"Right({right})");
}

/// <summary>Creates values of one of two types.</summary>
public static class Either
{
    /// <summary>A value of the first type.</summary>
    public static Either<TLeft, TRight> Left<TLeft, TRight>(TLeft value) => new(Option.Some(value), default);

    /// <summary>A value of the second type.</summary>
    public static Either<TLeft, TRight> Right<TLeft, TRight>(TRight value) => new(default, Option.Some(value));
}
