using Ludo.Data;
using Microsoft.EntityFrameworkCore;

namespace Ludo.Postgres;

internal sealed class PostgresDialect : Dialect
{
    public override string Name => "postgres";

    public override SqlSyntax Syntax => SqlSyntax.Postgres;

    public override bool Reads(DatabaseSettings settings) => settings.IsPostgres;

    public override Database Connect(DatabaseSettings settings) => new PostgresDatabase(this, settings, PostgresUrl.Read(settings));

    public override void UseProvider(DbContextOptionsBuilder options, string? connectionString) => options.UseNpgsql(connectionString);
}
