namespace Ludo;

/// <summary>Where a key or a value was written: in a file, or outside any, such as on the command line.</summary>
/// <param name="Source">
/// A file's path inside the application; with no line, a phrase such as "on the command line".
/// </param>
/// <param name="Line">The line from 1, or 0 outside a file.</param>
/// <param name="Column">The column from 1.</param>
internal readonly record struct ConfLocation(string Source, int Line = 0, int Column = 0)
{
    public bool IsInFile => Line > 0;

    public LudoException Error(string id, string description) =>
        IsInFile ? new LudoException(id, description, Source, Line, Column) : new LudoException(id, description);

    public string Warning(string id, string description) =>
        LudoException.Format("warning", id, description, IsInFile ? Source : null, Line, Column);

    /// <summary>A key in quotes, and where it comes from if the message has no file to point at.</summary>
    public string Name(string key) => IsInFile || Source is null ? $"'{key}'" : $"'{key}' (set {Source})";
}
