using System.Data.Common;
using Ludo.Data;

namespace Ludo.Postgres;

// Reading the schema.
internal sealed partial class PostgresDatabase
{
    // Not system tables, partitions, or the tables of an extension such as PostGIS.
    private const string UserTables = """
        pg_class t JOIN pg_namespace n ON n.oid = t.relnamespace AND t.relkind IN ('r', 'p') AND NOT t.relispartition
            AND n.nspname <> 'information_schema' AND n.nspname !~ '^pg_'
            AND NOT EXISTS (
                SELECT FROM pg_depend d WHERE d.classid = 'pg_class'::regclass AND d.objid = t.oid AND d.deptype = 'e')
        """;

    protected override string ColumnsQuery =>
        $"""
            SELECT nullif(n.nspname, current_schema())::text, t.relname::text, a.attname::text
            FROM {UserTables} JOIN pg_attribute a ON a.attrelid = t.oid AND a.attnum > 0 AND NOT a.attisdropped
            ORDER BY 1 NULLS FIRST, 2, a.attnum
            """;

    protected override string ViewsQuery =>
        """
            SELECT nullif(n.nspname, current_schema())::text, t.relname::text
            FROM pg_class t JOIN pg_namespace n ON n.oid = t.relnamespace
            WHERE t.relkind IN ('v', 'm') AND n.nspname <> 'information_schema' AND n.nspname !~ '^pg_'
                AND NOT EXISTS (
                    SELECT FROM pg_depend d
                    WHERE d.classid = 'pg_class'::regclass AND d.objid = t.oid AND d.deptype = 'e')
            ORDER BY 1 NULLS FIRST, 2
            """;

    protected override string IndexesQuery =>
        $"""
            SELECT nullif(n.nspname, current_schema())::text, t.relname::text, c.relname::text,
                (SELECT string_agg(a.attname, ',' ORDER BY k.place)
                    FROM unnest(i.indkey) WITH ORDINALITY k(number, place)
                    JOIN pg_attribute a ON a.attrelid = t.oid AND a.attnum = k.number)
            FROM {UserTables} JOIN pg_index i ON i.indrelid = t.oid JOIN pg_class c ON c.oid = i.indexrelid
            """;

    protected override string? GetDefaultSchema(DbConnection connection) =>
        connection.Scalar("SELECT current_schema()") as string;
}
