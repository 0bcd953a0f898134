using Ludo.Data.Dialects;
using Microsoft.EntityFrameworkCore;

namespace Ludo.Postgres;

internal sealed partial class PostgresDialect : Dialect
{
    public override string Name => PostgresSyntax.DialectName;

    public override SqlSyntax Syntax => PostgresSyntax.Rules;

    public override bool SupportsTransactionalSchemaChanges => true;

    public override bool SupportsSchemas => true;

    public override StringComparer IdentifierComparer => StringComparer.Ordinal;

    public override string ClockExpression => "(date_part('epoch', statement_timestamp()) * 1000)::bigint";

    public override string BeginStatement => "BEGIN ISOLATION LEVEL READ COMMITTED";

    public static void UseProvider(DbContextOptionsBuilder options, string? connectionString, QueryRules rules)
    {
        options.UseNpgsql(connectionString);
        ConfigureProviderServices(options, rules.ConfigureServices);
    }

    public override string IdleTimeoutStatement(TimeSpan timeout) =>
        $"SET LOCAL idle_in_transaction_session_timeout = {(long)timeout.TotalMilliseconds}";

    public override bool Recognizes(string url) => PostgresUrl.Recognizes(url);

    public override Database CreateDatabase(DatabaseSettings settings)
    {
        var options = PostgresUrl.Read(settings);
        var testDatabase = settings.NeedsTemporaryDatabase ? new TestDatabase(settings, options) : null;
        if (testDatabase is not null)
            options.Database = testDatabase.Name;
        return new PostgresDatabase(this, settings, options, testDatabase);
    }

    public override void UseProvider(DbContextOptionsBuilder options, string? connectionString) =>
        UseProvider(options, connectionString, new QueryRules());
}
