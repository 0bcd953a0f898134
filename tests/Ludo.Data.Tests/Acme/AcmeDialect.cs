using Ludo.Data.Dialects;
using Microsoft.EntityFrameworkCore;

public sealed class AcmeModule : Module
{
    public override void ConfigureServices(
        IServiceCollection services,
        LudoEnvironment environment,
        IConfiguration config
    ) => services.AddSingleton<Dialect, AcmeDialect>();
}

public sealed class AcmeDialect : Dialect
{
    public override string Name => "acme";

    public override SqlSyntax Syntax { get; } = new() { HashComments = true, BacktickIdentifiers = true };

    public override bool SupportsTransactionalSchemaChanges => false;

    public override bool SupportsConcurrentWriters => false;

    public override bool Recognizes(string url) => url.StartsWith("acme:", StringComparison.Ordinal);

    public override Database CreateDatabase(DatabaseSettings settings) => new AcmeDatabase(this, settings);

    public override void UseProvider(DbContextOptionsBuilder options, string? connectionString) =>
        options.UseSqlite(connectionString);

    public override string QuoteIdentifier(string name) => $"`{name.Replace("`", "``")}`";

    public override string LimitClause(int count, long offset) => $"LIMIT {offset}, {count}";

    public override string TextColumnType(bool isKey) => isKey ? "varchar(255)" : "longtext";
}
