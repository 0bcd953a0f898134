using System.Collections.Immutable;
using System.Globalization;
using System.Reflection;
using System.Runtime.Loader;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Emit;
using Xunit;

namespace Ludo.TestKit;

/// <summary>The outcome of compiling <see cref="AppFiles"/>.</summary>
public sealed class CompiledApp
{
    private readonly byte[] image;
    private readonly Lazy<Assembly> assembly;

    internal CompiledApp(
        AppFiles files,
        Compilation compilation,
        GeneratorDriverRunResult generated,
        ImmutableArray<Diagnostic> problems
    )
    {
        Files = files;
        Compilation = compilation;
        Generated = generated;
        using var output = new MemoryStream();
        var emitted = compilation.Emit(
            output,
            options: new EmitOptions(debugInformationFormat: DebugInformationFormat.Embedded)
        );
        image = output.ToArray();
        Diagnostics =
        [
            .. problems
                .Concat(emitted.Diagnostics)
                .Where(found => found.Severity >= DiagnosticSeverity.Warning)
                .Select(Describe),
        ];
        assembly = new(() => LoadInto(new AssemblyLoadContext(files.Name)));
    }

    public AppFiles Files { get; }

    /// <summary>The application with its generated code.</summary>
    public Compilation Compilation { get; }

    public GeneratorDriverRunResult Generated { get; }

    /// <summary>Every error and warning, as a build prints it: <c>conf/routes(1,9): error LUDO1003: ...</c></summary>
    public IReadOnlyList<string> Diagnostics { get; }

    /// <summary>The loaded application. Asking for it fails the test if there was any error.</summary>
    public Assembly Assembly => assembly.Value;

    internal byte[] Image
    {
        get
        {
            var errors = Diagnostics.Where(line => !line.Contains(": warning LUDO", StringComparison.Ordinal)).ToList();
            Assert.True(errors.Count == 0, string.Join('\n', errors));
            return image;
        }
    }

    /// <summary>A diagnostic at the place that the user wrote.</summary>
    public static string Describe(Diagnostic diagnostic)
    {
        var span = diagnostic.Location.GetMappedLineSpan();
        var path = (span.Path ?? "").Replace(AppFiles.Folder, "", StringComparison.Ordinal);
        return $"{path}({span.StartLinePosition.Line + 1},{span.StartLinePosition.Character + 1}): "
            + $"{diagnostic.Severity.ToString().ToLowerInvariant()} {diagnostic.Id}: {diagnostic.GetMessage(CultureInfo.InvariantCulture)}";
    }

    /// <summary>
    /// Calls a static method of the application, through which a test reaches <c>Routes</c> and <c>Views</c>.
    /// </summary>
    public T Invoke<T>(string type, string method, params object?[] arguments) =>
        (T)
            Assembly
                .GetType(type, throwOnError: true)!
                .GetMethod(method)!
                .Invoke(null, BindingFlags.DoNotWrapExceptions, null, arguments, CultureInfo.InvariantCulture)!;

    /// <summary>Serves the application. Each call gives a separate one in this process.</summary>
    public Task<RunningApp> Start(StartOptions? options = null) =>
        RunningApp.Start(this, options ?? new StartOptions());

    /// <summary>Runs one of the application's commands in this process, as its program would in that folder.</summary>
    public async Task<CommandResult> Command(string folder, LudoMode mode, params string[] args)
    {
        var manifest = (CompilerServices.ApplicationManifest)
            Activator.CreateInstance(Assembly.GetType("LudoGenerated.Application")!)!;
        args = [.. args, "--application.secret=" + new string('s', 32)];
        await using var idle = StandaloneApplication.BuildServices(
            manifest,
            ConfigurationLoader.Load(folder, mode, args, manifest),
            args
        );
        using StringWriter output = new() { NewLine = "\n" },
            errors = new() { NewLine = "\n" };
        return new CommandResult(
            await ProgramCommands.Run(idle.Services, args, output, errors),
            output.ToString(),
            errors.ToString()
        );
    }

    private Assembly LoadInto(AssemblyLoadContext context)
    {
        foreach (var library in Files.References)
            library.LoadInto(context);
        return context.LoadFromStream(new MemoryStream(Image));
    }
}
