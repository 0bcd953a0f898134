using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>Reads SQLite's messages about broken rules.</summary>
internal static class SqliteConstraintErrors
{
    private const string Unique = "UNIQUE constraint failed: ";

    /// <param name="message">Such as "UNIQUE constraint failed: note.a, note.b.", with or without the period.</param>
    public static ConstraintError? Read(string message)
    {
        if (message.StartsWith("FOREIGN KEY constraint failed", StringComparison.Ordinal))
            return new ConstraintError(IsForeignKey: true);
        if (!message.StartsWith(Unique, StringComparison.Ordinal))
            return null;

        // An index on an expression is named instead.
        var subject = message[Unique.Length..].TrimEnd('.');
        if (subject.Split('\'') is ["index ", var index, ""])
            return new ConstraintError(IsForeignKey: false) { Name = index };

        var columns = subject.Split(", ").Select(column => column.Split('.', 2)).ToList();
        return new ConstraintError(IsForeignKey: false)
        {
            Table = columns[0][0],
            Columns = columns.ConvertAll(parts => parts[^1]),
        };
    }
}
