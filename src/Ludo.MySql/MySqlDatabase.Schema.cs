namespace Ludo.MySql;

// Reading the schema.
internal sealed partial class MySqlDatabase
{
    // Two tables' names may differ only in case, which the catalog's own comparison ignores on MariaDB.
    protected override string ColumnsQuery =>
        """
            SELECT NULL, table_name, column_name FROM information_schema.columns
            WHERE table_schema = database() AND cast(table_name AS binary) NOT IN (
                SELECT cast(table_name AS binary) FROM information_schema.tables
                WHERE table_schema = database() AND table_type IN ('VIEW', 'SEQUENCE'))
            ORDER BY cast(table_name AS binary), ordinal_position
            """;

    protected override string ViewsQuery =>
        "SELECT NULL, table_name FROM information_schema.views WHERE table_schema = database() ORDER BY 2";

    protected override string IndexesQuery =>
        """
            SELECT NULL, table_name, index_name, group_concat(column_name ORDER BY seq_in_index)
            FROM information_schema.statistics WHERE table_schema = database() GROUP BY table_name, index_name
            """;
}
