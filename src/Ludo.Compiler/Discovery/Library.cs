using System.Collections.Immutable;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Ludo.Compiler;

/// <summary>
/// A referenced project or package that sets <c>LudoModule</c>. Its own build describes it in an attribute of
/// its assembly.
/// </summary>
/// <param name="Name">What an application mounts it by.</param>
/// <param name="Assembly">Where its controllers are.</param>
/// <param name="Routes">Its routes files, named as they would be in the application's <c>modules</c> folder.</param>
/// <param name="MessageKeys">The keys of its messages.</param>
internal sealed record Library(
    string Name,
    string Assembly,
    EquatableArray<SourceFile> Routes,
    EquatableArray<string> MessageKeys
)
{
    private const string Attribute = "Ludo.CompilerServices.LibraryAttribute";

    private static readonly DiagnosticDescriptor BadName = DiagnosticInfo.Define(
        "LUDO4005",
        "A module's name cannot be used"
    );
    private static readonly Regex ValidName = new(@"\A[a-z][a-z0-9_-]*\z");

    /// <summary>Its templates, each named by its path inside the library.</summary>
    public EquatableArray<SourceFile> Templates { get; init; }

    /// <summary>What follows the keywords in each of its global usings.</summary>
    public EquatableArray<string> Usings { get; init; }

    /// <summary>The static files that its templates can link to.</summary>
    public EquatableArray<FileTarget> Files { get; init; }

    /// <summary>The name of the project that is being compiled, if it is such a library.</summary>
    public static string? OwnName(AnalyzerConfigOptionsProvider options) =>
        ProjectFiles.Property(options, "LudoModule");

    /// <summary>Gives the referenced libraries, and describes this project if it is one.</summary>
    public static IncrementalValueProvider<EquatableArray<Library>> Register(
        IncrementalGeneratorInitializationContext context
    )
    {
        var ownName = context.AnalyzerConfigOptionsProvider.Select(static (options, _) => OwnName(options));
        var confFiles = ProjectFiles.Where(context, static name => name.StartsWith("conf/", StringComparison.Ordinal));
        var ownFiles = CollectIfModule(confFiles, ownName);
        context.RegisterSourceOutput(ownName.Combine(ownFiles), static (output, own) =>
        {
            if (own.Left is not { } name)
                return;
            if (ValidName.IsMatch(name))
                output.AddSource("Library.g.cs", Describe(name, own.Right));
            else
                Report(
                    output,
                    $"LudoModule is '{name}'. Start it with a letter, and use only lower-case letters, digits, _ and -."
                );
        });

        var libraries = context.CompilationProvider.Select(
            static (compilation, _) => new EquatableArray<Library>([.. Read(compilation)])
        );
        context.RegisterSourceOutput(libraries, static (output, all) =>
        {
            foreach (var same in all.GroupBy(library => library.Name).Where(same => same.Count() > 1))
                Report(
                    output,
                    $"{string.Join(" and ", same.Select(library => library.Assembly))} are both the module "
                        + $"'{same.Key}'. Refer to only one."
                );
        });
        return libraries;
    }

    /// <summary>Gives no files in an application, so that editing one there reruns nothing.</summary>
    public static IncrementalValueProvider<ImmutableArray<SourceFile>> CollectIfModule(
        IncrementalValuesProvider<SourceFile> files,
        IncrementalValueProvider<string?> ownName
    ) =>
        files
            .Combine(ownName)
            .Where(static pair => pair.Right is not null)
            .Select(static (pair, _) => pair.Left)
            .Collect();

    /// <summary>A path inside a library, as the application sees it.</summary>
    public static string PathIn(string? library, string path) =>
        library is null ? path : $"modules/{library}/{path}".TrimEnd('/');

    /// <summary>
    /// C# that marks a call as a library's, so that its link gets the prefix under which the application mounts that.
    /// </summary>
    public static string Mark(string? library, string call) =>
        library is null ? call : $"{Code.Services}Calls.Of({CodeWriter.Literal(library)}, {call})";

    private static void Report(SourceProductionContext output, string message) =>
        output.ReportDiagnostic(Diagnostic.Create(BadName, null, message));

    private static string Describe(string name, IReadOnlyList<SourceFile> files)
    {
        var routes = files.Where(file => RoutesIncludes.IsRoutesFile(file.Name)).ToList();
        var keys = files
            .Except(routes)
            .SelectMany(file => PropertiesParser.Parse(file.Text))
            .Select(entry => entry.Key)
            .Distinct();
        string[] arguments =
        [
            CodeWriter.Literal(name),
            Code.StringArray(routes.Select(file => file.Name)),
            Code.StringArray(routes.Select(file => file.Text)),
            Code.StringArray(keys),
        ];
        return Code.NewFile().Line($"[assembly: global::{Attribute}({string.Join(", ", arguments)})]").ToString();
    }

    private static IEnumerable<Library> Read(Compilation compilation) =>
        compilation.LudoLibraries().Select(Read).OfType<Library>();

    private static Library? Read(IAssemblySymbol assembly)
    {
        if (assembly.ArgumentsOf(Attribute) is not [{ Value: string name }, var routesPaths, var routesTexts, var keys])
            return null;

        var routes = Strings(routesPaths)
            .Select(path => PathIn(name, path))
            .Zip(Strings(routesTexts), (path, text) => new SourceFile(path, path, text));
        var library = new Library(name, assembly.Name, [.. routes], [.. Strings(keys)]);
        var templateArguments = assembly.ArgumentsOf(ModuleEmitter.Attribute);
        if (templateArguments is not [_, var paths, var texts, var usings, var files, var links])
            return library;

        var templates = Strings(paths)
            .Select(path => TemplateName.Folder + path)
            .Zip(Strings(texts), (path, text) => new SourceFile(PathIn(name, path), path, text));
        return library with
        {
            Templates = [.. templates.Where(file => TemplateName.Of(file.Name) is not null)],
            Usings = [.. Strings(usings)],
            Files = [.. Strings(files).Zip(Strings(links), (path, link) => new FileTarget(path, link))],
        };
    }

    private static IEnumerable<string> Strings(TypedConstant array) => array.Values.Select(item => (string)item.Value!);
}
