using System.Data.Common;
using Ludo.Data;
using Npgsql;

namespace Ludo.Postgres;

internal sealed class PostgresDatabase(Dialect dialect, DatabaseSettings settings, NpgsqlConnectionStringBuilder options) : Database(dialect, settings)
{
    // Advisory locks are named by numbers. These are "LudoEvol" and "LudoFixt" in ASCII.
    private const long EvolutionsLock = 0x4C75646F45766F6C;
    private const long FixturesLock = 0x4C75646F46697874;

    // Not the system's tables, a partition, or what an extension such as PostGIS brings.
    private const string OwnTables = """
        pg_class t JOIN pg_namespace n ON n.oid = t.relnamespace AND t.relkind IN ('r', 'p') AND NOT t.relispartition
            AND n.nspname <> 'information_schema' AND n.nspname !~ '^pg_'
            AND NOT EXISTS (SELECT FROM pg_depend d WHERE d.classid = 'pg_class'::regclass AND d.objid = t.oid AND d.deptype = 'e')
        """;

    public ScratchDatabase? Scratch { get; init; }

    public override bool IsMemory => Scratch is not null;

    public override string Location =>
        $"{(options.Host!.Contains(',') ? options.Host : $"{options.Host}:{options.Port}")}/{options.Database ?? options.Username}";

    public override string ConnectionString { get; } = options.ToString();

    public override StringComparer Names => StringComparer.Ordinal;

    public override string ColumnsQuery => $"""
        SELECT nullif(n.nspname, current_schema())::text, t.relname::text, a.attname::text
        FROM {OwnTables} JOIN pg_attribute a ON a.attrelid = t.oid AND a.attnum > 0 AND NOT a.attisdropped ORDER BY 1 NULLS FIRST, 2, a.attnum
        """;

    public override string ViewsQuery => """
        SELECT nullif(n.nspname, current_schema())::text, t.relname::text
        FROM pg_class t JOIN pg_namespace n ON n.oid = t.relnamespace
        WHERE t.relkind IN ('v', 'm') AND n.nspname <> 'information_schema' AND n.nspname !~ '^pg_'
            AND NOT EXISTS (SELECT FROM pg_depend d WHERE d.classid = 'pg_class'::regclass AND d.objid = t.oid AND d.deptype = 'e')
        ORDER BY 1 NULLS FIRST, 2
        """;

    public override string IndexesQuery => $"""
        SELECT nullif(n.nspname, current_schema())::text, t.relname::text, c.relname::text,
            (SELECT string_agg(a.attname, ',' ORDER BY k.place) FROM unnest(i.indkey) WITH ORDINALITY k(number, place)
                JOIN pg_attribute a ON a.attrelid = t.oid AND a.attnum = k.number)
        FROM {OwnTables} JOIN pg_index i ON i.indrelid = t.oid JOIN pg_class c ON c.oid = i.indexrelid
        """;

    public override DbConnection CreateConnection(bool pooled) =>
        new NpgsqlConnection(pooled ? ConnectionString : ConnectionString + ";Pooling=false;Command Timeout=0");

    public override string Explain(Exception failure) => failure switch
    {
        PostgresException said => string.Join(' ', new[] { said.MessageText, said.Hint }.OfType<string>().Select(part => part.TrimEnd('.') + ".")),
        NpgsqlException { InnerException: { } cause } => $"{failure.Message.TrimEnd('.')}: {base.Explain(cause)}",
        _ => base.Explain(failure),
    };

    // The server counts code points, from 1.
    public override int? OffsetOf(Exception failure, DbConnection connection, string sql) => failure is PostgresException { Position: > 0 } said
        ? sql.EnumerateRunes().Take(said.Position - 1).Sum(rune => rune.Utf16SequenceLength)
        : null;

    public override IDisposable? TryLock(DbConnection connection) =>
        connection.Scalar($"SELECT pg_try_advisory_lock({EvolutionsLock})") is true ? new HeldLock(connection) : null;

    // pg_dump's scripts, for one, clear the search path.
    public override string Qualify(DbConnection connection, string table) => Sql.Quote(connection.Scalar("SELECT current_schema()") as string, table);

    public override void Atomically(DbConnection connection, IReadOnlyList<SqlStatement> statements, Action run) => connection.InTransaction("BEGIN", run);

    public override DbCommand CommandFor(DbConnection connection, SqlStatement statement)
    {
        // Npgsql would cut BEGIN ATOMIC ... END at its semicolons. It leaves alone a command that has a positional parameter.
        var command = base.CommandFor(connection, statement);
        if (statement.Has(";")) command.Parameters.Add(new NpgsqlParameter { Value = 0 });
        return command;
    }

    public override void Reset(DbConnection connection)
    {
        connection.Execute("RESET ROLE; RESET ALL");
        WatchForDeath(connection);
    }

    // Npgsql reads them once for each connection string, and could not read a column of a type that a later script has brought.
    public override void ReloadTypes(DbConnection alone)
    {
        using var pooled = new NpgsqlConnection(ConnectionString);
        pooled.Open();
        pooled.ReloadTypes();
        ((NpgsqlConnection)alone).ReloadTypes();
    }

    // After a failed statement PostgreSQL answers COMMIT by rolling back, with no error. It does refuse any other statement.
    public override Task CheckBeforeCommit(DbTransaction transaction) => transaction.Execute("SELECT 1");

    public override Task LockForFixtures(DbTransaction transaction) => transaction.Execute($"SELECT pg_advisory_xact_lock({FixturesLock})");

    public override Task SkipUsedKeys(DbTransaction transaction, string quotedTable, string column) => transaction.Execute(
        $"""
        SELECT setval(s, greatest((SELECT max({Sql.Quote(column)}) FROM {quotedTable}), pg_sequence_last_value(s::regclass), 1))
        FROM pg_get_serial_sequence(@p0, @p1) s
        """,
        quotedTable,
        column);

    public override Task Empty(DbTransaction transaction, IReadOnlyList<Table> tables) =>
        tables.Count == 0 ? Task.CompletedTask : transaction.Execute($"TRUNCATE {string.Join(", ", tables.Select(table => table.Quoted))} RESTART IDENTITY");

    public override void Dispose()
    {
        using var any = new NpgsqlConnection(ConnectionString);
        NpgsqlConnection.ClearPool(any);
        Scratch?.Dispose();
    }

    protected override void Open(DbConnection connection)
    {
        connection.Open();
        WatchForDeath(connection);
    }

    // Else the server goes on with the statement of a process that was killed, and keeps its lock meanwhile. Not every server has the setting.
    private static void WatchForDeath(DbConnection connection) => connection.Execute(
        "DO $$ BEGIN PERFORM set_config('client_connection_check_interval', '500', false); EXCEPTION WHEN OTHERS THEN END $$");

    private sealed class HeldLock(DbConnection connection) : IDisposable
    {
        public void Dispose() => connection.TryExecute($"SELECT pg_advisory_unlock({EvolutionsLock})");
    }
}
