using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Ludo.Compiler;

/// <summary>A referenced project or package that sets <c>LudoModule</c>. Its assembly tells of it in an attribute, which its own build wrote.</summary>
/// <param name="Name">What an application mounts it by.</param>
/// <param name="Assembly">Where its controllers are.</param>
/// <param name="Routes">Its routes files, named as they would be in the application's <c>modules</c> folder.</param>
/// <param name="MessageKeys">The keys of its messages.</param>
internal sealed record Library(string Name, string Assembly, EquatableArray<SourceFile> Routes, EquatableArray<string> MessageKeys)
{
    private const string Attribute = "Ludo.CompilerServices.LibraryAttribute";

    private static readonly DiagnosticDescriptor BadName = DiagnosticInfo.Define("LUDO4005", "A module's name cannot be used");
    private static readonly Regex FitName = new(@"\A[a-z][a-z0-9_-]*\z");

    /// <summary>The name of the project that is being compiled, if it is such a library.</summary>
    public static string? OwnName(AnalyzerConfigOptionsProvider options) => ProjectFiles.Property(options, "LudoModule");

    /// <summary>Gives the referenced libraries, and describes this project if it is one.</summary>
    public static IncrementalValueProvider<EquatableArray<Library>> Register(IncrementalGeneratorInitializationContext context)
    {
        var ownFiles = ProjectFiles.Where(context, static name => name.StartsWith("conf/", StringComparison.Ordinal)).Collect();
        var ownName = context.AnalyzerConfigOptionsProvider.Select(static (options, _) => OwnName(options));
        context.RegisterSourceOutput(ownName.Combine(ownFiles), static (output, own) =>
        {
            if (own.Left is not { } name) return;
            if (FitName.IsMatch(name)) output.AddSource("Library.g.cs", Describe(name, own.Right));
            else Report(output, $"LudoModule is '{name}'. Start it with a letter, and use only lower-case letters, digits, _ and -.");
        });

        var libraries = context.CompilationProvider.Select(static (compilation, _) => new EquatableArray<Library>([.. Read(compilation)]));
        context.RegisterSourceOutput(libraries, static (output, all) =>
        {
            foreach (var same in all.GroupBy(library => library.Name).Where(same => same.Count() > 1))
                Report(output, $"{string.Join(" and ", same.Select(library => library.Assembly))} are both the module '{same.Key}'. Refer to only one.");
        });
        return libraries;
    }

    /// <summary>A path inside a library, as the application sees it.</summary>
    public static string PathIn(string? library, string path) => library is null ? path : $"modules/{library}/{path}".TrimEnd('/');

    /// <summary>C# that marks a call as a library's, so that its link gets the prefix under which the application mounts that.</summary>
    public static string Mark(string? library, string call) => library is null ? call : $"{Code.Services}Calls.Of({CodeWriter.Literal(library)}, {call})";

    private static void Report(SourceProductionContext output, string message) => output.ReportDiagnostic(Diagnostic.Create(BadName, null, message));

    private static string Describe(string name, IReadOnlyList<SourceFile> files)
    {
        static string Array(IEnumerable<string> texts) => $"new string[] {{ {string.Join(", ", texts.Select(text => CodeWriter.Literal(text)))} }}";
        var routes = files.Where(file => RoutesIncludes.IsRoutesFile(file.Name)).ToList();
        var keys = files.Except(routes).SelectMany(file => PropertiesParser.Parse(file.Text)).Select(entry => entry.Key).Distinct();
        string[] arguments = [CodeWriter.Literal(name), Array(routes.Select(file => file.Name)), Array(routes.Select(file => file.Text)), Array(keys)];
        return Code.NewFile().Line($"[assembly: global::{Attribute}({string.Join(", ", arguments)})]").ToString();
    }

    private static IEnumerable<Library> Read(Compilation compilation) =>
        from assembly in compilation.LudoLibraries()
        from attribute in assembly.GetAttributes()
        where attribute.AttributeClass.Is(Attribute) && attribute.ConstructorArguments.Length == 4
        let name = (string)attribute.ConstructorArguments[0].Value!
        let lists = attribute.ConstructorArguments.Skip(1).Select(list => list.Values.Select(item => (string)item.Value!)).ToList()
        select new Library(
            name, assembly.Name, [.. lists[0].Zip(lists[1], (path, text) => new SourceFile(PathIn(name, path), PathIn(name, path), text))], [.. lists[2]]);
}
