using System.Text.RegularExpressions;

namespace Ludo.Dev;

/// <summary>
/// An error or a warning in the application's files. <see cref="File"/> is relative to the application's folder.
/// </summary>
internal sealed partial record AppDiagnostic(
    bool IsError,
    string Id,
    string Text,
    string? File = null,
    int Line = 0,
    int Column = 0,
    int Length = 1
)
{
    public string Severity => IsError ? "error" : "warning";

    public static AppDiagnostic Of(LudoException error) =>
        new(true, error.Id, error.Description, error.File, error.Line, error.Column);

    /// <summary>Every error and warning in the conf and the messages.</summary>
    public static List<AppDiagnostic> Of(ConfCheck conf) =>
        [.. conf.Errors.Select(Of), .. conf.Warnings.SelectMany(BuildOutput.Parse)];

    public static List<AppDiagnostic> ReadAll(BinaryReader input) =>
        [.. Enumerable.Range(0, input.ReadInt32()).Select(_ => Read(input))];

    public static void WriteAll(BinaryWriter output, IReadOnlyList<AppDiagnostic> diagnostics)
    {
        output.Write(diagnostics.Count);
        foreach (var diagnostic in diagnostics)
            diagnostic.Write(output);
    }

    private static AppDiagnostic Read(BinaryReader input)
    {
        var isError = input.ReadBoolean();
        var id = input.ReadString();
        var text = input.ReadString();
        var file = input.ReadString();
        var line = input.ReadInt32();
        var column = input.ReadInt32();
        var length = input.ReadInt32();
        return new(isError, id, text, file.Length > 0 ? file : null, line, column, length);
    }

    /// <summary>
    /// Without duplicates: the warnings that explain an error, then the errors, then the other warnings.
    /// </summary>
    public static List<AppDiagnostic> CausesFirst(IEnumerable<AppDiagnostic> diagnostics)
    {
        var all = diagnostics.DistinctBy(diagnostic => diagnostic.ToString()).ToList();
        var errors = all.FindAll(diagnostic => diagnostic.IsError);
        var causes = all.FindAll(diagnostic => !diagnostic.IsError && errors.Exists(diagnostic.Explains));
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
        output.Write(Length);
    }

    public override string ToString() => LudoException.Format(Severity, Id, Text, File, Line, Math.Max(Column, 1));

    // A misspelt key or static path is only a warning, since it may be meant. An error that misses the right name shows
    // that it is not.
    private bool Explains(AppDiagnostic error) =>
        Id is ConfDiagnostics.MisspeltKey or "LUDO1030"
        && Suggestion().Match(Text) is { Success: true } suggestion
        && error.Text.Contains(suggestion.Groups[1].Value, StringComparison.OrdinalIgnoreCase);

    [GeneratedRegex("Did you mean '([^']+)'")]
    private static partial Regex Suggestion();
}
