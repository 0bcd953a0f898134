using System.Data.Common;

namespace Ludo.Data.Tests;

/// <summary>Reads a schema from a database's own catalog, so that tests do not rely on the code that they test.</summary>
internal static class LiveCatalog
{
    /// <summary>A line for each column, key, index, view and trigger, in an order that does not depend on history.</summary>
    public static string Read(DbConnection connection, string dialect, bool withDefaults)
    {
        var queries = dialect switch
        {
            "postgres" => Postgres(withDefaults ? "column_default" : "''"),
            "mysql" => MySql(withDefaults ? "column_default" : "''"),
            _ => Sqlite(withDefaults ? "c.dflt_value" : "''"),
        };
        var lines = queries.SelectMany(query =>
            connection.Query(query, row => string.Join(' ', Enumerable.Range(0, row.FieldCount).Select(row.GetValue)))
        );
        return string.Join(
            '\n',
            lines.Where(line => !line.StartsWith("ludo_", StringComparison.Ordinal)).Order(StringComparer.Ordinal)
        );
    }

    private static string[] Sqlite(string defaults)
    {
        const string Tables =
            "(SELECT name, sql FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite%') t";
        return
        [
            $"""SELECT t.name, c.name, c.type, c."notnull", c.pk, c.hidden, {defaults} FROM {Tables}, pragma_table_xinfo(t.name) c""",
            $"""SELECT t.name, k."from", k."table", k."to", k.on_delete FROM {Tables}, pragma_foreign_key_list(t.name) k""",
            $"""
                SELECT t.name, iif(i.origin = 'c', i.name, i.origin), i."unique", i.partial, c.seqno, c.name, c."desc", c.coll
                FROM {Tables}, pragma_index_list(t.name) i, pragma_index_xinfo(i.name) c WHERE c.key
                """,
            $"SELECT name, sql LIKE '%AUTOINCREMENT%', length(sql) - length(replace(sql, 'CHECK', 'CHEC')) FROM {Tables}",
            "SELECT name, sql FROM sqlite_master WHERE type IN ('view', 'trigger')",
        ];
    }

    private static string[] Postgres(string defaults) =>
        [
            $"""
                SELECT table_name, table_schema, column_name, udt_name, character_maximum_length, numeric_precision, numeric_scale,
                    is_nullable, identity_generation, generation_expression, collation_name, {defaults}
                FROM information_schema.columns WHERE table_schema NOT IN ('pg_catalog', 'information_schema')
                """,
            """
                SELECT conrelid::regclass::text, conname::text, pg_get_constraintdef(oid) FROM pg_constraint
                WHERE connamespace::regnamespace::text NOT IN ('pg_catalog', 'information_schema') AND contype <> 'n'
                """,
            "SELECT tablename::text, indexdef FROM pg_indexes WHERE schemaname <> 'pg_catalog'",
            "SELECT sequence_name, increment, maximum_value, cycle_option FROM information_schema.sequences",
        ];

    private static string[] MySql(string defaults) =>
        [
            $"""
                SELECT table_name, column_name, column_type, is_nullable, replace(extra, 'DEFAULT_GENERATED', ''), collation_name,
                    generation_expression, {defaults}
                FROM information_schema.columns WHERE table_schema = database()
                """,
            """
                SELECT table_name, index_name, non_unique, seq_in_index, column_name, collation
                FROM information_schema.statistics WHERE table_schema = database()
                """,
            """
                SELECT table_name, constraint_name, referenced_table_name, delete_rule
                FROM information_schema.referential_constraints WHERE constraint_schema = database()
                """,
            "SELECT constraint_name, check_clause FROM information_schema.check_constraints WHERE constraint_schema = database()",
        ];
}
