using System.Text.RegularExpressions;
using Ludo.Data.Dialects;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;

namespace Ludo.Data;

internal sealed partial class SqliteDialect : Dialect
{
    private const string InMemory = ":memory:";

    public override string Name => SqliteSyntax.DialectName;

    public override SqlSyntax Syntax => SqliteSyntax.Rules;

    public override bool SupportsTransactionalSchemaChanges => true;

    public override bool SupportsConcurrentWriters => false;

    public override string ClockExpression => "CAST((julianday('now') - 2440587.5) * 86400000 + 0.5 AS INTEGER)";

    internal override bool IsBuiltIn => true;

    public override bool Recognizes(string url) =>
        url.ToLowerInvariant() is "mem" or "fs" || Scheme().IsMatch(url) || ConnectionString().IsMatch(url);

    public override Database CreateDatabase(DatabaseSettings settings)
    {
        var options = ReadOptions(settings);
        if (options.DataSource is "" || options.DataSource.Contains('?'))
            throw settings.Invalid("Write sqlite: and then a file's path alone.");

        var isTemporary =
            options.DataSource == InMemory || options.Mode == SqliteOpenMode.Memory || settings.NeedsTemporaryDatabase;
        if (!isTemporary)
        {
            options.DataSource = Path.GetFullPath(options.DataSource, settings.Environment.RootPath);
            return new SqliteDatabase(this, settings, options, isTemporary: false, ownedFolder: null);
        }

        // A real in-memory database locks whole tables between connections, so it would behave differently.
        var devFolder = settings.Config["ludo.dev.scratch"];
        var ownedFolder = string.IsNullOrEmpty(devFolder) ? new TemporaryFolder() : null;
        options.DataSource = Path.Combine(ownedFolder?.Path ?? devFolder!, $"{settings.Name}.sqlite");
        options.Mode = SqliteOpenMode.ReadWriteCreate;
        options.Cache = SqliteCacheMode.Default;
        return new SqliteDatabase(this, settings, options, isTemporary: true, ownedFolder);
    }

    public override void UseProvider(DbContextOptionsBuilder options, string? connectionString)
    {
        options.UseSqlite(connectionString);
        ConfigureProviderServices(options, SqliteServices.Add);
    }

    private static SqliteConnectionStringBuilder ReadOptions(DatabaseSettings settings)
    {
        var url = settings.Url;
        if (!ConnectionString().IsMatch(url))
        {
            var path = url.ToLowerInvariant() switch
            {
                "mem" => InMemory,
                "fs" => $"db/{settings.Name}.sqlite",
                _ => Scheme().Replace(url, ""),
            };
            return new SqliteConnectionStringBuilder { DataSource = path };
        }

        try
        {
            return new SqliteConnectionStringBuilder(url);
        }
        catch (Exception failure) when (failure is ArgumentException or FormatException)
        {
            throw settings.Invalid("It is not a connection string that SQLite reads. Write sqlite:PATH.");
        }
    }

    [GeneratedRegex("^(jdbc:)?sqlite:(//)?", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Scheme();

    [GeneratedRegex(@"(^|;)\s*(Data ?Source|Filename)\s*=", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex ConnectionString();
}
