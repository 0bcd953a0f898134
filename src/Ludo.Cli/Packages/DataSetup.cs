namespace Ludo.Cli;

/// <summary>
/// Gives an application that gets Ludo.Data a database that works at once. What it has already is left as it is.
/// </summary>
internal static class DataSetup
{
    public const string Package = "Ludo.Data";

    private const string Properties = """
        # fs is a SQLite file in db/, and mem a database that ends with the application.
        db=fs
        %test.db=mem
        # For PostgreSQL, run `ludo add postgres`, and set LUDO_DB_URL or this:
        # %prod.db.url=postgres://user:password@localhost/database
        """;

    private const string Hocon = """
        # fs is a SQLite file in db/, and mem a database that ends with the application.
        db.default.url = fs
        """;

    private const string Ignored = "/db/*.sqlite*";

    private static readonly string[] ScriptFolders = ["db/evolutions", "conf/evolutions"];

    public static void Apply(Application application)
    {
        string PathOf(string name) => Path.Combine(application.Folder, name);

        if (!ScriptFolders.Select(PathOf).Any(Directory.Exists))
        {
            File.WriteAllText(
                Path.Combine(Directory.CreateDirectory(PathOf("db/evolutions")).FullName, ".gitkeep"),
                ""
            );
        }

        if (!Read(PathOf(".gitignore")).Contains(Ignored, StringComparison.Ordinal))
        {
            Append(PathOf(".gitignore"), $"# SQLite's files and their backups.\n{Ignored}");
        }

        var conf = Path.Combine(Directory.CreateDirectory(PathOf("conf")).FullName, "application.conf");
        var settings = File.Exists(conf) ? ConfInspector.Read(conf, application.Folder).Settings : [];
        if (settings.Exists(setting => setting.Path is ["db", ..] or [['%', ..], "db", ..]))
            return;
        Append(conf, ConfGrammar.Of(new ConfFile(conf, conf, Read(conf))).IsHocon ? Hocon : Properties);
    }

    /// <summary>If a package is a dialect, has the application write its scripts in that dialect too.</summary>
    public static async Task TranslateScripts(
        Application application,
        string package,
        Terminal terminal,
        CancellationToken cancellation
    )
    {
        var dialect = package.Split('.')[^1].ToLowerInvariant();
        var hasScripts = ScriptFolders
            .Select(folder => Path.Combine(application.Folder, folder))
            .Where(Directory.Exists)
            .Any(folder => Directory.EnumerateFiles(folder, "*.sql", SearchOption.AllDirectories).Any());
        if (!hasScripts || !BundledDialects.SyntaxByName.ContainsKey(dialect))
            return;

        // The package has been added either way.
        if (await ProgramCall.Run(application, Package, ["evolutions", "translate"], terminal, cancellation) != 0)
            terminal.Report(
                $"There are no scripts for {dialect} yet. Correct that, then run 'ludo evolutions translate'."
            );
    }

    private static string Read(string path) => File.Exists(path) ? TextDecoding.Decode(File.ReadAllBytes(path)) : "";

    private static void Append(string path, string lines)
    {
        var file = new TextFile(path, File.Exists(path) ? File.ReadAllBytes(path) : []);
        file.Append(lines);
        File.WriteAllBytes(path, file.ToBytes());
    }
}
