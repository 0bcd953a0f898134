using Ludo.CompilerServices;
using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>Reads the scripts of the application and of the modules that it refers to, as the files are now.</summary>
internal sealed class ScriptLoader(Databases databases, ApplicationManifest application, LudoEnvironment environment)
{
    private const string ModulesFolder = "modules/";

    public bool HasAnyScript => FindAll().Exists(owner => owner.Files.All.Count > 0);

    private string[] KnownDialects =>
        [.. databases.Dialects.Select(dialect => dialect.Name).Union(MissingDialects.Names)];

    public static bool IsEnabled(Database database) =>
        database.Settings.Config.GetFlag(
            database.Settings.EvolutionsKey(DataSettings.Enabled),
            DataSettings.Enabled.Default
        );

    /// <summary>The application's own files, without those of its modules.</summary>
    public ScriptFiles FindApplicationFiles() => new(environment.RootPath, KnownDialects, allowsOtherDialects: false);

    /// <summary>The full path of a script, from the path that messages show.</summary>
    public string FullPathOf(string path) => Path.Combine(RootOf(path), path);

    /// <summary>Every database with scripts. All are read first, so an error in one changes no database.</summary>
    /// <remarks>
    /// An owner with no scripts at all is left out: a folder that was not deployed, or a module that was removed,
    /// must not be read as "undo everything".
    /// </remarks>
    public List<DatabaseScripts> Load(Action<string> warn)
    {
        var owners = FindAll();
        foreach (var (_, files) in owners)
            ReportIgnoredFiles(files, warn);

        var all = databases
            .All.Where(IsEnabled)
            .Select(database => Read(database, owners))
            .Where(each => each.Sets.Count > 0)
            .ToList();
        var scripts = all.SelectMany(each => each.Sets).SelectMany(set => set.Scripts);
        foreach (var warning in scripts.SelectMany(script => script.Warnings))
            warn(warning.AsWarning());
        return all;
    }

    /// <summary>Warns of the files that are never run, without reading any.</summary>
    public void ReportIgnoredFiles(Action<string> warn)
    {
        foreach (var (_, files) in FindAll())
            ReportIgnoredFiles(files, warn);
    }

    /// <summary>One database's scripts, even if its evolutions are turned off.</summary>
    public DatabaseScripts Load(Database database) => Read(database, FindAll());

    /// <summary>One database's scripts as they would be chosen for a dialect, which need not be its own.</summary>
    public List<ScriptSet> Load(Database database, Dialect dialect) => Read(database, dialect, FindAll());

    /// <summary>The same, for the modules alone.</summary>
    public List<ScriptSet> LoadModules(Database database, Dialect dialect) =>
        Read(database, dialect, [.. application.Libraries.Select(FindModuleFiles)]);

    private static DatabaseScripts Read(Database database, List<Owner> owners) =>
        new(database, Read(database, database.Dialect, owners));

    private static List<ScriptSet> Read(Database database, Dialect dialect, List<Owner> owners)
    {
        var sets = owners.Select(owner => new ScriptSet(
            owner.Module,
            owner.Files.Read(database.Name, dialect.Name, dialect.Syntax)
        ));
        return [.. sets.Where(set => set.Scripts.Count > 0)];
    }

    // The application comes last, so that its tables can refer to those of its modules.
    private List<Owner> FindAll() =>
        [.. application.Libraries.Select(FindModuleFiles), new Owner(null, FindApplicationFiles())];

    // A module may have scripts for dialects that this application does not use.
    private Owner FindModuleFiles(string module)
    {
        var folder = ModulesFolder + module;
        return new Owner(
            module,
            new ScriptFiles(RootOf($"{folder}/db/evolutions"), KnownDialects, allowsOtherDialects: true, folder)
        );
    }

    // The build copies a module's files beside the program, which outside prod is not the application's folder.
    private string RootOf(string path)
    {
        var isBesideProgram =
            path.StartsWith(ModulesFolder, StringComparison.Ordinal)
            && !Path.Exists(Path.Combine(environment.RootPath, path));
        return isBesideProgram ? AppContext.BaseDirectory : environment.RootPath;
    }

    private void ReportIgnoredFiles(ScriptFiles files, Action<string> warn)
    {
        foreach (var warning in files.Warnings)
            warn(warning.AsWarning());
        foreach (
            var file in files.All.DistinctBy(file => file.Database).Where(file => databases.Find(file.Database) is null)
        )
        {
            var error = databases.NotConfigured(file.Database, $", which {file.Path} is for");
            if (databases.All.Count == 0)
                throw error;
            warn(new LudoException(DataDiagnostics.Ignored, error.Description, file.Path).AsWarning());
        }
    }

    private sealed record Owner(string? Module, ScriptFiles Files);
}
