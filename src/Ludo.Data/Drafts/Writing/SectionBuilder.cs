using System.Text;

namespace Ludo.Data;

/// <summary>Builds the text of a draft's Ups or Downs.</summary>
internal sealed class SectionBuilder(bool isDowns)
{
    public const string LossPrefix = "DATA LOSS: ";

    private readonly StringBuilder text = new();
    private readonly List<string> comments = [];
    private bool previousIsLong;

    public bool IsDowns => isDowns;

    public bool IsEmpty => text.Length == 0;

    /// <summary>The comments that the author must not overlook.</summary>
    public List<string> Warnings { get; } = [];

    public static string AsComment(string line) => $"-- {line.ReplaceLineEndings(" ")}\n";

    /// <summary>Puts a comment above the next statement.</summary>
    public void Comment(string line) => comments.Add(line);

    public void Warn(string line)
    {
        Comment(line);
        Warnings.Add(line);
    }

    /// <summary>Marks the next statement. Downs are expected to lose data, and have a guard of their own.</summary>
    public void MarkLoss(string line)
    {
        if (!isDowns)
            Warn(LossPrefix + line);
    }

    /// <summary>Adds a statement. One-line statements in a row share a paragraph.</summary>
    public void Add(string statement)
    {
        var isLong = comments.Count > 0 || statement.Contains('\n');
        if (!IsEmpty && (isLong || previousIsLong))
            text.Append('\n');
        text.AppendJoin("", comments.Select(AsComment));
        comments.Clear();

        // In a script, two semicolons stand for one.
        text.Append(statement.Replace(";;", ";;;;", StringComparison.Ordinal)).Append(";\n");
        previousIsLong = isLong;
    }

    public void AddRange(IEnumerable<string> statements)
    {
        foreach (var statement in statements)
            Add(statement);
    }

    public override string ToString() => text + string.Concat(comments.Select(AsComment));
}
