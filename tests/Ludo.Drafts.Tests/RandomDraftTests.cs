using System.Globalization;
using Microsoft.EntityFrameworkCore;

namespace Ludo.Data.Tests;

/// <summary>Drafts between random models. <c>DRAFT_SEEDS=50</c> tries that many histories in place of two.</summary>
public abstract class RandomDraftTests(IDatabaseServer? server) : DraftSite(server)
{
    private const int Steps = 6;

    public static TheoryData<int> Seeds =>
        [
            .. Enumerable.Range(
                1,
                int.TryParse(Environment.GetEnvironmentVariable("DRAFT_SEEDS"), out var count) ? count : 2
            ),
        ];

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Ups_reach_the_model_with_the_rows_and_Downs_restore_the_schema(int seed)
    {
        var model = new RandomModel(seed);
        for (var revision = 1; revision <= Steps; revision++)
        {
            model.Change(times: 12);
            UseModel(model.Build);
            if (await Record.ExceptionAsync(() => CheckRevision(model)) is { } failure)
            {
                var isWritten = File.Exists(Files.PathOf($"db/evolutions/{revision}.sqlite.sql"));
                Assert.Fail($"{failure}\n{string.Join(' ', model.Flags)}\n{(isWritten ? Script(revision) : "")}");
            }
        }

        // The history of drafts must end where EF Core itself would start.
        var evolved = Catalog(withDefaults: false);
        var create = await WithContext(db => db.Database.GenerateCreateScript());
        DeleteRows(model);
        await Succeeds("rollback", "--to", "0", "--downs");
        Assert.Equal("", Catalog());
        Query(create);
        AssertSameLines(Catalog(withDefaults: false), evolved);
    }

    private static void AssertSameLines(string expected, string actual)
    {
        var missing = expected.Split('\n').Except(actual.Split('\n'));
        var extra = actual.Split('\n').Except(expected.Split('\n'));
        Assert.True(expected == actual, $"Missing:\n{string.Join('\n', missing)}\nExtra:\n{string.Join('\n', extra)}");
    }

    private async Task CheckRevision(RandomModel model)
    {
        var schema = Catalog();
        var rows = ReadKeptValues(model, isBefore: true);

        await Evolve([.. model.Flags]);
        await AssertNothingToDraft();
        Assert.Equal(rows, ReadKeptValues(model, isBefore: false));

        if (model.LostKeys)
            DeleteRows(model);
        await Succeeds("rollback", "--downs");
        AssertSameLines(schema, Catalog());
        if (!model.LostKeys)
            Assert.Equal(rows, ReadKeptValues(model, isBefore: true));

        await Succeeds("apply");
        DeleteRows(model);
        InsertRows(model);
    }

    private List<string> ReadKeptValues(RandomModel model, bool isBefore) =>
        [
            .. from table in model.Tables
            from column in table.Columns
            where column.OldName is not null
            let sql = isBefore
                ? $"""SELECT "{column.OldName}" FROM "{table.OldName}" ORDER BY "{table.Id.OldName}" """
                : $"""SELECT "{column.Name}" FROM "{table.Name}" ORDER BY "{table.Id.Name}" """
            select $"{table.Name}.{column.Name}: {string.Join(',', Query(sql).Split(',').Select(WithoutZeros))}",
        ];

    private static string WithoutZeros(string value) =>
        double.TryParse(value, CultureInfo.InvariantCulture, out var number)
            ? number.ToString(CultureInfo.InvariantCulture)
            : value;

    // Tables may refer to each other in a circle.
    private void RunWithoutForeignKeys(IEnumerable<string> statements)
    {
        using var connection = Connect();
        connection.Execute(
            DialectName switch
            {
                "postgres" => "SET session_replication_role = replica",
                "mysql" => "SET foreign_key_checks = 0",
                _ => "PRAGMA foreign_keys = OFF",
            }
        );
        connection.Execute(string.Join(';', statements));
    }

    private void DeleteRows(RandomModel model) =>
        RunWithoutForeignKeys(model.Tables.Select(table => $"DELETE FROM \"{table.Name}\""));

    private void InsertRows(RandomModel model) =>
        RunWithoutForeignKeys(
            from table in model.Tables
            from row in Enumerable.Range(1, 2)
            let columns = table.Columns.FindAll(column => column.Doubles is null)
            select $"INSERT INTO \"{table.Name}\" ({string.Join(',', columns.Select(column => $"\"{column.Name}\""))}) "
                + $"VALUES ({string.Join(',', columns.Select(column => column.Literal(row)))})"
        );

    public sealed class OnSqlite() : RandomDraftTests(null);

    public sealed class OnPostgres(PostgresServer server) : RandomDraftTests(server);

    public sealed class OnMySql(MariaDbServer server) : RandomDraftTests(server);
}
