namespace Ludo.Data;

// Reading the schema.
internal sealed partial class SqliteDatabase
{
    private const string UserTables =
        @"sqlite_master t WHERE t.type = 'table' AND t.name NOT LIKE 'sqlite\_%' ESCAPE '\'";

    internal override bool MayExist => File.Exists(options.DataSource);

    protected internal override string ColumnsQuery =>
        $"""
            SELECT NULL, t.name, c.name
            FROM (SELECT t.name FROM {UserTables}) t, pragma_table_xinfo(t.name) c ORDER BY t.name, c.cid
            """;

    protected internal override string ViewsQuery =>
        "SELECT NULL, name FROM sqlite_master WHERE type = 'view' ORDER BY name";

    protected internal override string IndexesQuery =>
        $"""
            SELECT NULL, t.name, i.name, (SELECT group_concat(name, ',') FROM pragma_index_info(i.name))
            FROM (SELECT t.name FROM {UserTables}) t, pragma_index_list(t.name) i
            """;
}
