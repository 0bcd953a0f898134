using Microsoft.CodeAnalysis;

namespace Ludo.Compiler;

/// <summary>
/// Warns of a key that a template uses and no messages file has. An edit to those files compiles no template again.
/// </summary>
internal static class MessageKeys
{
    private const string Files = "conf/messages";

    public static void Register(
        IncrementalGeneratorInitializationContext context,
        IncrementalValuesProvider<Template> templates,
        IncrementalValueProvider<EquatableArray<Library>> libraries
    )
    {
        var files = ProjectFiles
            .Where(context, static name => name.StartsWith(Files, StringComparison.OrdinalIgnoreCase))
            .Select(static (file, _) => Parse(file));
        context.RegisterSourceOutput(files.Where(static file => file.Crash is not null), static (output, file) =>
            output.ReportDiagnostic(file.Crash!.ToRoslyn())
        );
        var keys = files.Collect().Combine(libraries).Select(static (pair, _) => AllKeys(pair.Left, pair.Right));
        context.RegisterSourceOutput(templates.Combine(keys), static (output, pair) =>
        {
            if (pair.Right is { } known && !pair.Left.HasErrors)
                CrashGuard.Run(output, pair.Left.File.Path, () => Check(output, pair.Left, known));
        });
    }

    internal static KeysOfFile Parse(SourceFile file) =>
        CrashGuard.Run(
            file.Path,
            () =>
            {
                var entries = PropertiesParser.Parse(file.Text);
                var includes = entries.Where(entry => entry.Key.StartsWith("@include.", StringComparison.Ordinal));
                return new KeysOfFile(
                    file.Name,
                    [.. entries.Select(entry => entry.Key)],
                    [.. includes.Select(entry => entry.Value)],
                    null
                );
            },
            crash => new KeysOfFile(file.Name, [], [], crash)
        );

    private static void Check(SourceProductionContext output, Template template, HashSet<string> known)
    {
        foreach (var message in Template.Flatten(template.Nodes).OfType<MessageNode>())
        {
            if (message.Arguments is not [{ Value: { Literal: { } key, Code: var at } }, ..] || known.Contains(key))
                continue;
            var fix = Suggestions.DidYouMean(key, known, $"Add it to {Files}.");
            var diagnostic = new DiagnosticInfo(
                TemplateDiagnostics.UnknownMessage,
                template.File.Span(at.Start, at.Text.Length),
                $"No messages file has the key '{key}', so the page shows the key itself. {fix}"
            );
            output.ReportDiagnostic(diagnostic.ToRoslyn());
        }
    }

    // Null if a file could not be read, or is included and not given to the compiler, since any key may be in it.
    private static HashSet<string>? AllKeys(IReadOnlyList<KeysOfFile> files, IEnumerable<Library> libraries)
    {
        if (files.Any(file => file.Crash is not null))
            return null;
        if (!files.SelectMany(file => file.Includes).All(name => files.Any(file => file.Name == "conf/" + name)))
            return null;
        return
        [
            .. files.SelectMany(file => file.Keys),
            .. BuiltInMessages.Entries().Select(entry => entry.Key),
            .. libraries.SelectMany(library => library.MessageKeys),
        ];
    }

    /// <summary>The keys of one messages file, and the files that it includes.</summary>
    internal sealed record KeysOfFile(
        string Name,
        EquatableArray<string> Keys,
        EquatableArray<string> Includes,
        DiagnosticInfo? Crash
    );
}
