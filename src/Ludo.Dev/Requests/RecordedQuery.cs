using System.Text.RegularExpressions;

namespace Ludo.Dev;

/// <summary>Every run, within one request, of the same SQL from the same line.</summary>
/// <param name="Sql">Its text.</param>
/// <param name="Source">The file and line, or empty if no line of the application ran it.</param>
/// <param name="Count">How often it ran.</param>
/// <param name="Duration">The time of all those runs.</param>
/// <param name="HasFailed">Whether any of them failed.</param>
internal sealed partial record RecordedQuery(string Sql, string Source, int Count, TimeSpan Duration, bool HasFailed)
{
    /// <summary>One save sends the same INSERT for each row on some databases, which is no fault of the code.</summary>
    public bool IsRead => Select().IsMatch(Sql);

    public static RecordedQuery Read(BinaryReader input) =>
        new(
            input.ReadString(),
            input.ReadString(),
            input.ReadInt32(),
            TimeSpan.FromTicks(input.ReadInt64()),
            input.ReadBoolean()
        );

    public void Write(BinaryWriter output)
    {
        output.Write(Sql);
        output.Write(Source);
        output.Write(Count);
        output.Write(Duration.Ticks);
        output.Write(HasFailed);
    }

    // EF Core puts a query's tags before it, as comments.
    [GeneratedRegex(@"\A(\s|--.*\n)*(SELECT|WITH)\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Select();
}
