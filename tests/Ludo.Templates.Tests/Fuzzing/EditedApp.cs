using System.Globalization;
using System.Text;
using Microsoft.CodeAnalysis;

namespace Ludo.Templates.Tests;

/// <summary>An application that is generated once, and then again with one file changed, as in an editor.</summary>
internal sealed class EditedApp
{
    private readonly Compilation source;
    private readonly Compilation generated;
    private readonly GeneratorDriver driver;
    private readonly Dictionary<string, AdditionalText> texts;
    private readonly Dictionary<string, SyntaxTree> trees;

    public EditedApp(AppFiles files)
    {
        var additional = files.AdditionalFiles();
        texts = additional.ToDictionary(text => text.Path);
        source = files.CreateCompilation();
        driver = files.CreateDriver().ReplaceAdditionalTexts([.. additional]).RunGenerators(source);
        trees = driver.GetRunResult().GeneratedTrees.ToDictionary(tree => tree.FilePath);
        generated = source.AddSyntaxTrees(trees.Values);
    }

    /// <summary>Runs the generator with another text for one file, and compiles the code that this changes.</summary>
    public EditResult With(string path, string text)
    {
        var original = texts[AppFiles.Folder + path];
        var edited = new MemoryFile(original.Path, Encoding.UTF8.GetBytes(text));
        var result = driver.ReplaceAdditionalText(original, edited).RunGenerators(source).GetRunResult();
        var changed = result.GeneratedTrees.Where(IsChanged).ToList();
        var kept = result.GeneratedTrees.Except(changed).Select(tree => tree.FilePath).ToHashSet();
        var compilation = generated
            .RemoveSyntaxTrees(trees.Values.Where(tree => !kept.Contains(tree.FilePath)))
            .AddSyntaxTrees(changed);
        var errors = changed
            .SelectMany(tree => compilation.GetSemanticModel(tree).GetDiagnostics())
            .Where(found => found.Severity == DiagnosticSeverity.Error);
        return new EditResult([.. result.Diagnostics], [.. errors], changed);
    }

    private bool IsChanged(SyntaxTree tree) =>
        !trees.TryGetValue(tree.FilePath, out var before) || !before.GetText().ContentEquals(tree.GetText());
}

/// <summary>What the generator reported, what the C# compiler did, and the generated files that changed.</summary>
internal sealed record EditResult(List<Diagnostic> Own, List<Diagnostic> CSharpErrors, List<SyntaxTree> Changed)
{
    public bool HasErrors => CSharpErrors.Count > 0 || Own.Exists(found => found.Severity == DiagnosticSeverity.Error);

    /// <summary>Describes a crash, or a diagnostic that is not on a line of the application's own files.</summary>
    public string? FindFault(FuzzInput input)
    {
        var lines = input.Text.AsSpan().Count('\n') + 1;
        foreach (var diagnostic in Own.Concat(CSharpErrors))
        {
            var message = diagnostic.GetMessage(CultureInfo.InvariantCulture);
            if (diagnostic.Id is "CS8785" or "LUDO2045")
                return $"Crash: {message}";

            var span = diagnostic.Location.GetMappedLineSpan();
            var isInInput = span.Path == AppFiles.Folder + input.Path;
            var isMapped = isInInput
                ? span.StartLinePosition.Line < lines
                : span.Path?.StartsWith(AppFiles.Folder, StringComparison.Ordinal) == true;
            if (!isMapped)
                return $"Not mapped: {diagnostic.Id}\n{CompiledApp.Describe(diagnostic)}\n{LineOf(diagnostic)}";
        }

        return null;
    }

    private static string? LineOf(Diagnostic diagnostic) =>
        diagnostic
            .Location.SourceTree?.GetText()
            .Lines.GetLineFromPosition(diagnostic.Location.SourceSpan.Start)
            .ToString();
}
