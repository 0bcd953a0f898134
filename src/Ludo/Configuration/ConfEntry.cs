namespace Ludo;

/// <summary>One key and its value, as a file, the environment or the command line gives them.</summary>
/// <param name="Path">The parts of the key, as written.</param>
/// <param name="Value">Null unsets the key.</param>
/// <param name="KeyAt">Where the key is.</param>
/// <param name="ValueAt">Where the value is.</param>
internal sealed record ConfEntry(IReadOnlyList<string> Path, string? Value, ConfLocation KeyAt, ConfLocation ValueAt)
{
    public string Key => string.Join('.', Path);

    /// <summary>The leaves of a HOCON list, whose paths continue this one's with an index.</summary>
    public IReadOnlyList<ConfEntry>? Items { get; init; }

    /// <summary>Why the value could not be worked out. It counts only if nothing later replaces the setting.</summary>
    public LudoException? Failure { get; init; }
}
