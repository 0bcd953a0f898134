using System.Globalization;

namespace Ludo;

/// <summary>
/// An error in the application's files or set-up. Its message is a whole report, so it is shown without a stack trace.
/// </summary>
public sealed class LudoException : Exception
{
    /// <summary>Reports an error as <c>file(line,column): error ID: cause. Fix.</c></summary>
    /// <param name="id">The stable id of this kind of error, such as <c>LUDO3001</c>.</param>
    /// <param name="description">The cause, then the fix, in whole sentences.</param>
    /// <param name="file">The file that holds the error, if one does.</param>
    /// <param name="line">Its line, from 1.</param>
    /// <param name="column">Its column, from 1.</param>
    /// <param name="innerException">The failure behind it.</param>
    public LudoException(
        string id,
        string description,
        string? file = null,
        int line = 1,
        int column = 1,
        Exception? innerException = null
    )
        : base(Format("error", id, description, file, line, column), innerException)
    {
        Id = id;
        Description = description;
        File = file;
        Line = line;
        Column = column;
    }

    /// <summary>The stable id of this kind of error.</summary>
    public string Id { get; }

    /// <summary>The cause and the fix.</summary>
    public string Description { get; }

    /// <summary>The file that holds the error, if one does.</summary>
    public string? File { get; }

    /// <summary>The line in <see cref="File"/>, from 1.</summary>
    public int Line { get; }

    /// <summary>The column in <see cref="File"/>, from 1.</summary>
    public int Column { get; }

    internal static string Format(string severity, string id, string description, string? file, int line, int column) =>
        file is null
            ? $"{severity} {id}: {description}"
            : string.Create(CultureInfo.InvariantCulture, $"{file}({line},{column}): {severity} {id}: {description}");
}
