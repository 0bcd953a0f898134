using System.Reflection;
using System.Runtime.Loader;
using Ludo.Configuration;
using Ludo.Extensibility;

namespace Ludo.Cli;

/// <summary>Reads what a built application declares, without starting it.</summary>
internal sealed class BuiltApplication(string program) : AssemblyLoadContext("Built application")
{
    private readonly AssemblyDependencyResolver resolver = new(program);

    /// <summary>Null if it has never been built, or cannot be loaded by this version of the command.</summary>
    public static IConfDeclarations? Declarations(string program)
    {
        if (!File.Exists(program))
            return null;
        try
        {
            var manifest = ApplicationHost.ManifestOf(new BuiltApplication(program).LoadFromAssemblyPath(program));
            return new Snapshot(manifest.Libraries, [.. manifest.Settings()]);
        }
        catch (TypeInitializationException failure)
        {
            throw new LudoException(
                ConfDiagnostics.InvalidValue,
                $"The settings of {failure.TypeName} cannot be declared. {failure.InnerException?.Message}",
                innerException: failure
            );
        }
        catch (Exception failure)
            when (failure
                    is TypeLoadException
                        or IOException
                        or BadImageFormatException
                        or MissingMemberException
                        or InvalidOperationException
            )
        {
            return null;
        }
    }

    // The core is this command's own, so that the two agree on what a setting is.
    protected override Assembly? Load(AssemblyName assemblyName) =>
        assemblyName.Name != PackageStore.Core && resolver.ResolveAssemblyToPath(assemblyName) is { } path
            ? LoadFromAssemblyPath(path)
            : null;

    private sealed class Snapshot(IReadOnlyList<string> libraries, Setting[] settings) : IConfDeclarations
    {
        public IReadOnlyList<string> Libraries => libraries;

        public IEnumerable<Setting> Settings() => settings;
    }
}
