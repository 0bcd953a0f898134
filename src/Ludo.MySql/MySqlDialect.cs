using Ludo.Data.Dialects;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Conventions.Infrastructure;
using Microsoft.EntityFrameworkCore.Query;
using Microsoft.EntityFrameworkCore.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microting.EntityFrameworkCore.MySql.Infrastructure;
using Database = Ludo.Data.Dialects.Database;

namespace Ludo.MySql;

internal sealed partial class MySqlDialect : Dialect
{
    public override string Name => MySqlSyntax.DialectName;

    public override SqlSyntax Syntax => MySqlSyntax.Rules;

    public override bool SupportsTransactionalSchemaChanges => false;

    public override string ClockExpression => "(timestampdiff(MICROSECOND, '1970-01-01', utc_timestamp(3)) DIV 1000)";

    public override string BeginStatement => "SET TRANSACTION ISOLATION LEVEL READ COMMITTED; START TRANSACTION";

    public static void UseProvider(DbContextOptionsBuilder options, string? connectionString, ServerVersion version)
    {
        // A schema is a database of its own in MySQL, so those of a model are ignored, as on SQLite.
        options.UseMySql(connectionString, version, provider => provider.SchemaBehavior(MySqlSchemaBehavior.Ignore));
        ConfigureProviderServices(options, AddServices);
    }

    public override bool Recognizes(string url) => MySqlUrl.Recognizes(url);

    public override Database CreateDatabase(DatabaseSettings settings)
    {
        var options = MySqlUrl.Read(settings);
        var testDatabase = settings.NeedsTemporaryDatabase ? new TestDatabase(settings, options) : null;
        if (testDatabase is not null)
            options.Database = testDatabase.Name;
        return new MySqlDatabase(this, settings, options, testDatabase);
    }

    public override void UseProvider(DbContextOptionsBuilder options, string? connectionString) =>
        UseProvider(options, connectionString, MySqlSession.Unknown.Version);

    public override string QuoteIdentifier(string name) => $"`{name.Replace("`", "``", StringComparison.Ordinal)}`";

    public override string TextColumnType(bool isKey) =>
        $"{(isKey ? "varchar(255)" : "longtext")} CHARACTER SET utf8mb4 COLLATE {BinaryCollation.Name}";

    public override string KeepExistingClause(string column) => $"ON DUPLICATE KEY UPDATE {column} = {column}";

    public override string IdleTimeoutStatement(TimeSpan timeout) =>
        $"SET wait_timeout = {(long)Math.Ceiling(timeout.TotalSeconds)}";

    // MySQL has neither CREATE INDEX IF NOT EXISTS nor an index of only some rows.
    public override IEnumerable<string> CreateTableStatements(
        string table,
        string columns,
        IReadOnlyList<TableIndex> indexes
    )
    {
        var keys = indexes.Select(index =>
            $", {(index.IsUnique ? "UNIQUE " : "")}INDEX {index.Name} ({index.Columns})"
        );
        return
        [
            $"CREATE TABLE IF NOT EXISTS {table} ({columns}{string.Concat(keys)}) ENGINE=InnoDB "
                + $"COLLATE={BinaryCollation.Name}",
        ];
    }

    private static void AddServices(IServiceCollection services)
    {
        services.Replace(ServiceDescriptor.Singleton<IRelationalTypeMappingSource, MySqlTypes>());
        services.AddScoped<IConventionSetPlugin, BinaryCollation>();
        services.AddScoped<IMethodCallTranslatorPlugin, RegexTranslator>();
    }
}
