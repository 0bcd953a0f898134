using System.Text.RegularExpressions;

namespace Ludo.Dev;

/// <summary>An error or a warning in the application's files. <see cref="File"/> is from the application's folder.</summary>
internal sealed partial record Mistake(bool IsError, string Id, string Text, string? File = null, int Line = 0, int Column = 0, int Length = 1)
{
    public string Severity => IsError ? "error" : "warning";

    public static Mistake Of(LudoException error) => new(true, error.Id, error.Description, error.File, error.Line, error.Column);

    /// <summary>Every mistake in the conf and the messages.</summary>
    public static List<Mistake> Of(ConfCheck conf) => [.. conf.Errors.Select(Of), .. conf.Warnings.SelectMany(BuildOutput.Messages)];

    public static List<Mistake> ReadAll(BinaryReader input) => [.. Enumerable.Range(0, input.ReadInt32()).Select(_ => Read(input))];

    public static void WriteAll(BinaryWriter output, IReadOnlyList<Mistake> mistakes)
    {
        output.Write(mistakes.Count);
        foreach (var mistake in mistakes) mistake.Write(output);
    }

    private static Mistake Read(BinaryReader input) =>
        new(input.ReadBoolean(), input.ReadString(), input.ReadString(), input.ReadString() is { Length: > 0 } file ? file : null, input.ReadInt32(), input.ReadInt32());

    /// <summary>Each once: the warnings that explain an error, then the errors, then the other warnings.</summary>
    public static List<Mistake> CausesFirst(IEnumerable<Mistake> mistakes)
    {
        var all = mistakes.DistinctBy(mistake => mistake.ToString()).ToList();
        var errors = all.FindAll(mistake => mistake.IsError);
        var causes = all.FindAll(mistake => !mistake.IsError && errors.Exists(mistake.Explains));
        return [.. causes, .. errors, .. all.Except(causes).Except(errors)];
    }

    private void Write(BinaryWriter output)
    {
        output.Write(IsError);
        output.Write(Id);
        output.Write(Text);
        output.Write(File ?? "");
        output.Write(Line);
        output.Write(Column);
    }

    public override string ToString() => LudoException.Format(Severity, Id, Text, File, Line, Math.Max(Column, 1));

    // A misspelt key or static path is only a warning, since it may be meant. An error that misses the right name shows that it is not.
    private bool Explains(Mistake error) =>
        Id is ConfProblems.Misspelt or "LUDO1030"
        && Suggestion().Match(Text) is { Success: true } meant
        && error.Text.Contains(meant.Groups[1].Value, StringComparison.OrdinalIgnoreCase);

    [GeneratedRegex("Did you mean '([^']+)'")]
    private static partial Regex Suggestion();
}
