namespace Ludo.Data;

/// <summary>What a transaction runs.</summary>
internal sealed record TransactionWork<T>(Func<ValueTask<T>> Run)
{
    /// <summary>Whether a result is to be committed.</summary>
    public Func<T, bool> IsSuccess { get; init; } = _ => true;

    /// <summary>Whether it may run again after a failure.</summary>
    public Func<bool> CanRepeat { get; init; } = () => true;
}
