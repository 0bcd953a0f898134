using System.Collections.Immutable;
using System.Text;
using Ludo.Compiler;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;

namespace Ludo.TestKit;

/// <summary>
/// A small application written inside a test: <c>new AppFiles { ["conf/routes"] = "..." }.Compile()</c>.
/// </summary>
public sealed class AppFiles
{
    /// <summary>The folder that the compiler is told the files are in.</summary>
    public const string Folder = "/project/";

    // What the project file of a new application brings.
    private const string GlobalUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.ComponentModel.DataAnnotations;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        global using Ludo;
        global using Microsoft.AspNetCore.Builder;
        global using Microsoft.AspNetCore.Http;
        global using Microsoft.Extensions.Configuration;
        global using Microsoft.Extensions.DependencyInjection;
        global using Microsoft.Extensions.Logging;
        """;

    private static readonly CSharpParseOptions ParseOptions = new(LanguageVersion.CSharp14);

    // The shared frameworks, and the Ludo packages that the test project references with their libraries, but no
    // application.
    private static readonly ImmutableArray<MetadataReference> Libraries =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
            .Split(Path.PathSeparator)
            .Where(path =>
                Path.GetFileName(path) is var name
                && !name.Contains("Test", StringComparison.Ordinal)
                && !name.StartsWith("xunit", StringComparison.Ordinal)
                && name is not ("Ludo.Compiler.dll" or "Ludo.Cli.dll")
                && !File.Exists(Path.ChangeExtension(path, ".ludo-dev"))
            )
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    private readonly Dictionary<string, byte[]> files = [];

    /// <summary>Libraries, such as modules, that this application references.</summary>
    public List<CompiledApp> References { get; } = [];

    /// <summary>The assembly's name. It is made up unless a test needs to know it.</summary>
    public string Name { get; init; } = "App" + Guid.NewGuid().ToString("N");

    /// <summary>Whether it is a library, which gets no <c>Main</c>.</summary>
    public bool IsLibrary { get; init; }

    /// <summary>The project's <c>LudoModule</c>.</summary>
    public string ModuleName { get; init; } = "";

    /// <summary>Every file, by its path inside the project.</summary>
    public IReadOnlyDictionary<string, byte[]> All => files;

    /// <summary>A file, saved as UTF-8.</summary>
    public string this[string path]
    {
        get => Encoding.UTF8.GetString(files[path]);
        set => files[path] = Encoding.UTF8.GetBytes(value);
    }

    /// <summary>Adds a file byte for byte.</summary>
    public AppFiles With(string path, byte[] content)
    {
        files[path] = content;
        return this;
    }

    /// <summary>Runs the generator and the C# compiler in memory.</summary>
    public CompiledApp Compile()
    {
        var driver = CreateDriver()
            .RunGeneratorsAndUpdateCompilation(CreateCompilation(), out var compilation, out var problems);
        return new CompiledApp(this, compilation, driver.GetRunResult(), problems);
    }

    /// <summary>Runs the C# compiler alone, on files that include what an earlier generator wrote.</summary>
    public CompiledApp CompileWithoutGenerator() => new(this, CreateCompilation(), CreateDriver().GetRunResult(), []);

    /// <summary>Compiles the application and serves it.</summary>
    public Task<RunningApp> Start(StartOptions? options = null) => Compile().Start(options);

    /// <summary>The application's own C#, before the generator has run.</summary>
    public CSharpCompilation CreateCompilation() =>
        CSharpCompilation.Create(
            Name,
            files
                .Where(file => IsCSharp(file.Key))
                .Select(file =>
                    CSharpSyntaxTree.ParseText(
                        SourceText.From(this[file.Key], Encoding.UTF8),
                        ParseOptions,
                        Folder + file.Key
                    )
                )
                .Append(
                    CSharpSyntaxTree.ParseText(
                        GlobalUsings,
                        ParseOptions,
                        Folder + "obj/GlobalUsings.cs",
                        Encoding.UTF8
                    )
                ),
            [.. Libraries, .. References.Select(library => MetadataReference.CreateFromImage(library.Image))],
            new CSharpCompilationOptions(
                IsLibrary ? OutputKind.DynamicallyLinkedLibrary : OutputKind.ConsoleApplication,
                nullableContextOptions: NullableContextOptions.Enable,
                // The SDK hides this warning about a library that was built for an older .NET.
                specificDiagnosticOptions: [new("CS1701", ReportDiagnostic.Suppress)],
                warningLevel: 10
            )
        );

    /// <summary>A driver that tracks its steps, for tests of what an edit reruns.</summary>
    public GeneratorDriver CreateDriver() =>
        CSharpGeneratorDriver.Create(
            [new LudoGenerator().AsSourceGenerator()],
            AdditionalFiles(),
            ParseOptions,
            new BuildProperties(new() { ["ProjectDir"] = Folder, ["LudoModule"] = ModuleName }),
            new GeneratorDriverOptions(IncrementalGeneratorOutputKind.None, trackIncrementalGeneratorSteps: true)
        );

    /// <summary>
    /// What the build hands to the generator: the conf files, the templates and the list of static files.
    /// </summary>
    public IReadOnlyList<AdditionalText> AdditionalFiles()
    {
        var read = files
            .Keys.Where(path => !IsCSharp(path))
            .ToLookup(path => path.Split('/')[0] is "conf" or "app" or "modules");
        return
        [
            .. read[true].Select(path => new MemoryFile(Folder + path, files[path])),
            new MemoryFile(
                Folder + "obj/ludo-static-files.txt",
                Encoding.UTF8.GetBytes(string.Join('\n', read[false]))
            ),
        ];
    }

    private static bool IsCSharp(string path) => path.EndsWith(".cs", StringComparison.Ordinal);
}
