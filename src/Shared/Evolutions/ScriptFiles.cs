using System.Globalization;
using System.Text.RegularExpressions;
using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>A script in one of the evolutions folders.</summary>
/// <param name="Path">Its path from the application's folder.</param>
/// <param name="Database">The name of the database that it is for.</param>
/// <param name="Number">The revision that it makes.</param>
/// <param name="Dialect">The only dialect that it is for, if it names one.</param>
internal sealed record ScriptFile(string Path, string Database, int Number, string? Dialect);

/// <summary>Finds the scripts of an application or a module, in db/evolutions and Play 2's conf/evolutions.</summary>
internal sealed partial class ScriptFiles
{
    public const string DefaultDatabase = "default";

    private static readonly EnumerationOptions AnyCase = new() { MatchCasing = MatchCasing.CaseInsensitive };

    private readonly string root;
    private readonly IReadOnlyList<string> knownDialects;
    private readonly bool allowsOtherDialects;
    private readonly List<ScriptFile> all = [];
    private readonly List<LudoException> warnings = [];

    /// <param name="root">The folder that paths start from.</param>
    /// <param name="knownDialects">The names that may stand in <c>N.NAME.sql</c>.</param>
    /// <param name="allowsOtherDialects">Also accepts any name that is not a misspelling of a known one.</param>
    /// <param name="subfolder">The folder that holds <c>db</c>, if it is not the root.</param>
    /// <exception cref="LudoException">A file's name is wrong.</exception>
    public ScriptFiles(
        string root,
        IReadOnlyList<string> knownDialects,
        bool allowsOtherDialects,
        string subfolder = ""
    )
    {
        this.root = root;
        this.knownDialects = knownDialects;
        this.allowsOtherDialects = allowsOtherDialects;

        var owner = Path.Combine(root, subfolder);
        var parents = Folders(owner, "db").Concat(Folders(owner, "conf"));
        foreach (var top in parents.SelectMany(parent => Folders(parent, "evolutions")))
        {
            foreach (var folder in Folders(top, "*").Prepend(top))
            {
                var database = folder == top ? null : Path.GetFileName(folder).ToLowerInvariant();
                foreach (var path in Directory.GetFiles(folder, "*.sql*", AnyCase).Order(StringComparer.Ordinal))
                    Add(path, database);
            }
        }
    }

    public IReadOnlyList<ScriptFile> All => all;

    public IReadOnlyList<LudoException> Warnings => warnings;

    public List<ScriptFile> Of(string database) => all.FindAll(file => file.Database == database);

    /// <summary>A database's scripts in one dialect. The first is revision 1.</summary>
    /// <exception cref="LudoException">A number is missing or used twice, or a file's markers are wrong.</exception>
    public List<Script> Read(string database, string? dialect, SqlSyntax syntax)
    {
        List<Script> scripts = [];
        foreach (var variants in Of(database).GroupBy(file => file.Number).OrderBy(variants => variants.Key))
        {
            var file = Choose([.. variants], scripts.Count + 1, dialect);
            var script = Script.Read(File.ReadAllBytes(Path.Combine(root, file.Path)), file.Path, syntax);
            if (script.Errors is [var error, ..])
                throw error;
            scripts.Add(script);
        }

        return scripts;
    }

    private static string[] Folders(string parent, string pattern) =>
        Directory.Exists(parent) ? Directory.GetDirectories(parent, pattern, AnyCase) : [];

    private static ScriptFile Choose(List<ScriptFile> variants, int expected, string? dialect)
    {
        var first = variants[0];
        if (first.Number == 0)
            throw NumberingError(first, "Scripts are numbered from 1, and this is 0. Renumber it and those after it.");
        if (first.Number != expected)
        {
            throw NumberingError(
                first,
                $"Script {expected} is missing, and this is {first.Number}. "
                    + $"Restore {expected}.sql, or renumber the later scripts if no database has them yet."
            );
        }

        var duplicates = variants.GroupBy(file => file.Dialect).FirstOrDefault(group => group.Count() > 1);
        if (duplicates?.ToList() is [var one, var other, ..])
        {
            throw NumberingError(
                other,
                $"{one.Path} and {other.Path} both claim to be script {expected}. "
                    + "Give the newer one the next free number."
            );
        }

        var chosen = variants.Find(file => file.Dialect == dialect) ?? variants.Find(file => file.Dialect is null);
        return chosen
            ?? throw NumberingError(
                first,
                $"Script {expected} is missing for {dialect}. "
                    + $"Add {expected}.{dialect}.sql or {expected}.sql beside this file. "
                    + $"If {dialect} has no scripts yet, 'ludo evolutions translate' writes them."
            );
    }

    private static LudoException NumberingError(ScriptFile file, string description) =>
        new(DataDiagnostics.Numbering, description, file.Path);

    private void Add(string fullPath, string? folderDatabase)
    {
        var name = Path.GetFileName(fullPath).ToLowerInvariant();
        var path = Path.GetRelativePath(root, fullPath).Replace('\\', '/');

        // Editors and merges leave files behind that are not scripts. Notepad's 3.sql.txt was meant as one.
        var looksLikeSql =
            name.EndsWith(".sql", StringComparison.Ordinal) || name.EndsWith(".sql.txt", StringComparison.Ordinal);
        if (name[0] is '.' or '#' || !looksLikeSql)
            return;

        if (ParseName(name, path, folderDatabase) is { } file)
        {
            all.Add(file);
        }
        else if (string.Concat(name.TakeWhile(char.IsAsciiDigit)) is { Length: > 0 } number)
        {
            string[] names =
            [
                $"{number}.sql",
                .. knownDialects.Order(StringComparer.Ordinal).Select(dialect => $"{number}.{dialect}.sql"),
            ];
            var fix = Suggestions.DidYouMean(
                name,
                names,
                $"Name it {string.Join(", ", names[..^1])} or {names[^1]}, or move it out of the folder."
            );
            throw new LudoException(DataDiagnostics.FileName, $"This is not the name of a script. {fix}", path);
        }
        else
        {
            warnings.Add(
                new LudoException(
                    DataDiagnostics.Ignored,
                    "This file is never run, since its name is not a number such as 1.sql.",
                    path
                )
            );
        }
    }

    private ScriptFile? ParseName(string name, string path, string? folderDatabase)
    {
        var match = ScriptName().Match(name);
        if (!match.Success)
            return null;

        var database = match.Groups["database"] is { Success: true } prefix ? prefix.Value : null;
        var dialect = match.Groups["dialect"] is { Success: true } suffix ? suffix.Value : null;
        if (database is not null && folderDatabase is not null)
            return null;
        if (dialect is not null && !IsDialect(dialect))
            return null;

        var number = int.Parse(match.Groups["number"].Value, CultureInfo.InvariantCulture);
        return new ScriptFile(path, folderDatabase ?? database ?? DefaultDatabase, number, dialect);
    }

    private bool IsDialect(string name) =>
        knownDialects.Contains(name) || (allowsOtherDialects && Suggestions.Nearest(name, knownDialects) is null);

    [GeneratedRegex(@"^((?<database>[a-z_][\w-]*)\.)?(?<number>[0-9]{1,9})(\.(?<dialect>[a-z][a-z0-9]*))?\.sql$")]
    private static partial Regex ScriptName();
}
