using System.Collections.Immutable;
using System.Text;
using Ludo.Compiler;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Emit;
using Microsoft.CodeAnalysis.Text;

namespace Ludo.Dev;

/// <summary>
/// Compiles snapshots with the command line that MSBuild would use. References, unchanged syntax trees and the
/// generators' work are cached.
/// </summary>
internal sealed class InMemoryCompiler
{
    // A smaller application compiles in full in little more time, and then its log has line numbers for every method.
    private const int MinFilesToPatch = 30;

    private readonly ProjectDescription project;
    private readonly CSharpCommandLineArguments arguments;
    private readonly CompilerDiagnostics diagnostics;
    private readonly Dictionary<string, (string Version, SyntaxTree Tree)> trees = [];
    private Dictionary<string, SyntaxTree> generatedTrees = [];
    private Dictionary<string, MemoryText> texts = [];
    private CSharpCompilation sources;
    private GeneratorDriver driver;
    private Patcher? patcher;
    private (ImmutableArray<SyntaxTree> Trees, ProgramImage? Image) last = ([], null);
    private List<Diagnostic> codeWarnings = [];

    public InMemoryCompiler(ProjectDescription project)
    {
        this.project = project;
        arguments = CSharpCommandLineParser.Default.Parse(project.Arguments, project.Folder, sdkDirectory: null);
        var loader = new GeneratorLoader();
        var libraries = arguments
            .AnalyzerReferences.Select(reference => new AnalyzerFileReference(
                Path.GetFullPath(reference.FilePath, project.Folder),
                loader
            ))
            .ToList();
        var options = new GeneratorOptions(arguments.AnalyzerConfigPaths);
        var analyzers = libraries
            .Where(library => library.Display == "Ludo.Compiler")
            .SelectMany(library => library.GetAnalyzers(LanguageNames.CSharp));
        diagnostics = new CompilerDiagnostics(project.Folder, analyzers);

        var references = arguments.MetadataReferences.Select(reference =>
            MetadataReference.CreateFromFile(
                Path.GetFullPath(reference.Reference, project.Folder),
                reference.Properties
            )
        );
        var settings = arguments
            .CompilationOptions.WithSyntaxTreeOptionsProvider(options.Severities)
            .WithAssemblyIdentityComparer(DesktopAssemblyIdentityComparer.Default)
            .WithStrongNameProvider(new DesktopStrongNameProvider([project.Folder]));
        sources = CSharpCompilation.Create(arguments.CompilationName, [], references, settings);
        driver = CSharpGeneratorDriver.Create(
            libraries.SelectMany(library => library.GetGenerators(LanguageNames.CSharp)),
            [],
            arguments.ParseOptions,
            options,
            new GeneratorDriverOptions(baseDirectory: GeneratedFolder)
        );
    }

    private string GeneratedFolder => Path.Combine(project.Folder, "obj", "generated");

    /// <summary>The declarations in a snapshot's C# files, without generated code.</summary>
    public Compilation ReadSources(SourceSnapshot snapshot)
    {
        UpdateSources(snapshot);
        return sources;
    }

    /// <summary>Returns the same image instance as last time if the code is unchanged.</summary>
    public async Task<CompileResult> Compile(SourceSnapshot snapshot, bool mayPatch, CancellationToken cancellation)
    {
        var edited = UpdateSources(snapshot);
        if (diagnostics.SyntaxErrors(edited) is [_, ..] syntaxErrors)
            return new CompileResult(null, syntaxErrors);

        UpdateTexts(snapshot);
        driver = driver.RunGeneratorsAndUpdateCompilation(
            sources,
            out var generated,
            out var generatorDiagnostics,
            cancellation
        );
        var compilation = sources.AddSyntaxTrees(
            ReuseUnchangedTrees(generated.SyntaxTrees.Skip(sources.SyntaxTrees.Length))
        );
        ImmutableArray<SyntaxTree> all = [.. compilation.SyntaxTrees];
        if (generatorDiagnostics.Any(CompilerDiagnostics.IsError))
            return new CompileResult(
                null,
                diagnostics.DescribeGeneratorErrors(compilation, generatorDiagnostics, all.Except(last.Trees))
            );
        if (last.Image is not null && (mayPatch || last.Image.Patch is null) && all.SequenceEqual(last.Trees))
            return new CompileResult(
                last.Image,
                diagnostics.Describe(compilation, [.. generatorDiagnostics, .. codeWarnings])
            );

        var analyzed = diagnostics.Analyze(compilation, edited, cancellation);
        var patched = mayPatch ? patcher?.TryPatch(compilation, cancellation) : null;
        var (image, emitted) = patched ?? Emit(compilation, cancellation);

        // A patch, and the analyzers, look only at the files that have changed.
        var earlierWarnings = codeWarnings
            .Where(warning => image.Patch is not null || !warning.Id.StartsWith("CS", StringComparison.Ordinal))
            .Where(warning => compilation.ContainsSyntaxTree(warning.Location.SourceTree));
        List<Diagnostic> codeDiagnostics = [.. emitted, .. await analyzed, .. earlierWarnings];
        var described = diagnostics.Describe(compilation, [.. generatorDiagnostics, .. codeDiagnostics]);
        if (described.Any(diagnostic => diagnostic.IsError))
            return new CompileResult(null, described);

        codeWarnings = [.. codeDiagnostics.Where(warning => warning.Severity == DiagnosticSeverity.Warning).Distinct()];
        if (image.Patch is null)
            Rebase(compilation, image, cancellation);
        last = (all, image);
        return new CompileResult(image, described);
    }

    private void Rebase(Compilation compilation, ProgramImage image, CancellationToken cancellation)
    {
        if (image.HasOwnMain || compilation.SyntaxTrees.Count() < MinFilesToPatch)
        {
            patcher = null;
            return;
        }

        var next = new Patcher(compilation, image, GeneratedFolder);
        patcher = next;

        // After the application has started, while the developer looks at the page.
        var sample = compilation.SyntaxTrees.First();
        Promise.Forget(
            Task.Delay(500, cancellation)
                .ContinueWith(_ => next.WarmUp(sample, cancellation), cancellation, default, TaskScheduler.Default)
        );
    }

    private (ProgramImage, IReadOnlyList<Diagnostic>) Emit(Compilation compilation, CancellationToken cancellation)
    {
        using var assembly = new MemoryStream();
        using var symbols = new MemoryStream();
        var options = arguments
            .EmitOptions.WithDebugInformationFormat(DebugInformationFormat.PortablePdb)
            .WithPdbFilePath(Path.ChangeExtension(project.Program, ".pdb"));
        var emitted = compilation.Emit(
            assembly,
            symbols,
            manifestResources: arguments.ManifestResources,
            options: options,
            cancellationToken: cancellation
        );
        var hasOwnMain =
            compilation.GetEntryPoint(cancellation)?.ContainingType.ToDisplayString()
            != Extensibility.ApplicationHost.ManifestType;
        return (new ProgramImage(assembly.ToArray(), symbols.ToArray(), hasOwnMain), emitted.Diagnostics);
    }

    // As the compiler reads a file: by its byte order mark, else as UTF-8, else as Latin-1. The checksum is what a
    // debugger compares.
    private static SourceText Decode(byte[] content)
    {
        try
        {
            return SourceText.From(
                content,
                content.Length,
                new UTF8Encoding(false, throwOnInvalidBytes: true),
                SourceHashAlgorithm.Sha256
            );
        }
        catch (DecoderFallbackException)
        {
            return SourceText.From(content, content.Length, Encoding.Latin1, SourceHashAlgorithm.Sha256);
        }
    }

    // Returns the trees that have not been in a good image yet.
    private List<SyntaxTree> UpdateSources(SourceSnapshot snapshot)
    {
        foreach (var removed in trees.Keys.Where(path => !snapshot.Files.ContainsKey(path)).ToList())
        {
            sources = sources.RemoveSyntaxTrees(trees[removed].Tree);
            trees.Remove(removed);
        }

        foreach (var file in snapshot.With(Role.Source))
        {
            var isKnown = trees.TryGetValue(file.Path, out var known);
            if (isKnown && known.Version == file.Version)
                continue;
            var tree = CSharpSyntaxTree.ParseText(Decode(file.Content!), arguments.ParseOptions, file.Path);
            sources = isKnown ? sources.ReplaceSyntaxTree(known.Tree, tree) : sources.AddSyntaxTrees(tree);
            trees[file.Path] = (file.Version, tree);
        }

        return [.. sources.SyntaxTrees.Except(last.Trees)];
    }

    // The driver makes a new tree for each generated file in each run, though most have the same text and are already
    // parsed.
    private List<SyntaxTree> ReuseUnchangedTrees(IEnumerable<SyntaxTree> generated)
    {
        List<SyntaxTree> reused =
        [
            .. generated.Select(tree =>
                generatedTrees.GetValueOrDefault(tree.FilePath) is { } known
                && known.GetText().ContentEquals(tree.GetText())
                    ? known
                    : tree
            ),
        ];
        generatedTrees = reused.ToDictionary(tree => tree.FilePath);
        return reused;
    }

    private void UpdateTexts(SourceSnapshot snapshot)
    {
        var names = string.Join(
            '\n',
            snapshot.With(Role.Static).Select(file => Path.GetRelativePath(project.Folder, file.Path))
        );
        var listPath = Path.Combine(project.Folder, "obj", LinkIndexBuilder.StaticFileList);
        var wanted = snapshot
            .With(Role.Additional)
            .Select(file => (file.Path, file.Version, Content: file.Content!))
            .Append((Path: listPath, Version: names, Content: Encoding.UTF8.GetBytes(names)))
            .ToDictionary(
                file => file.Path,
                file =>
                    texts.GetValueOrDefault(file.Path) is { } known && known.Version == file.Version
                        ? known
                        : new MemoryText(file.Path, file.Version, Decode(file.Content))
            );

        // Replacing a text in its place keeps the work that the generators did for the others.
        foreach (var (path, old) in texts.Where(pair => wanted.GetValueOrDefault(pair.Key) != pair.Value))
            driver = wanted.TryGetValue(path, out var text)
                ? driver.ReplaceAdditionalText(old, text)
                : driver.RemoveAdditionalTexts([old]);
        driver = driver.AddAdditionalTexts([.. wanted.Values.Where(text => !texts.ContainsKey(text.Path))]);
        texts = wanted;
    }

    private sealed class MemoryText(string path, string version, SourceText text) : AdditionalText
    {
        public override string Path => path;

        public string Version => version;

        public override SourceText GetText(CancellationToken cancellationToken = default) => text;
    }
}
