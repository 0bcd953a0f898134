using System.Data.Common;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace Ludo.Data;

/// <summary>A script as a database remembers it.</summary>
internal sealed record Revision(int Number, ScriptSection Ups, ScriptSection Downs, string State = Revision.Applied, string? Problem = null)
{
    public const string Applied = "applied";
    public const string ApplyingUp = "applying_up";
    public const string ApplyingDown = "applying_down";

    /// <summary>Reads the columns that Ludo's table and Play's share.</summary>
    public static Revision Read(DbDataReader row, SqlSyntax syntax)
    {
        ScriptSection Section(string column) => new(TextDecoding.Normalize(row[column] as string ?? ""), syntax);
        return new Revision(
            Convert.ToInt32(row["id"], CultureInfo.InvariantCulture),
            Section("apply_script"),
            Section("revert_script"),
            row["state"] as string ?? Applied,
            row["last_problem"] is string { Length: > 0 } problem ? problem : null);
    }
}

/// <summary>The table in which a database keeps the scripts that it has had.</summary>
internal sealed class History(Database database, DbConnection connection, TimeProvider time)
{
    public const string TableName = "ludo_evolutions";
    private const int Format = 1;

    private readonly string table = database.Qualify(connection, TableName);

    public List<Revision> Read() => connection.Query($"SELECT * FROM {table} ORDER BY id", row =>
        Convert.ToInt32(row["format"], CultureInfo.InvariantCulture) <= Format
            ? Revision.Read(row, database.Dialect.Syntax)
            : throw new LudoException(DataProblems.NewerFormat, $"A newer version of Ludo has evolved the {database}. Upgrade this application's packages."));

    /// <summary>Makes the table, with the revisions that the database has already.</summary>
    public void Create(IEnumerable<Revision> known) => database.Atomically(connection, [], () =>
    {
        connection.Execute($"""
            CREATE TABLE {table} (
                id integer PRIMARY KEY, format integer NOT NULL, hash text NOT NULL, applied_at text NOT NULL,
                apply_script text NOT NULL, revert_script text NOT NULL, state text NOT NULL, last_problem text)
            """);
        foreach (var revision in known) Add(revision);
    });

    public void Add(Revision revision) => connection.Execute(
        $"INSERT INTO {table} VALUES (@p0, @p1, @p2, @p3, @p4, @p5, @p6, @p7)",
        revision.Number,
        Format,
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(revision.Ups.Text))),
        time.GetUtcNow().ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture),
        revision.Ups.Text,
        revision.Downs.Text,
        revision.State,
        revision.Problem);

    public void Replace(Revision revision)
    {
        Remove(revision.Number);
        Add(revision);
    }

    public void Remove(int number) => connection.Execute($"DELETE FROM {table} WHERE id = @p0", number);

    public void SetState(int number, string state) => connection.Execute($"UPDATE {table} SET state = @p1, last_problem = NULL WHERE id = @p0", number, state);

    public void SetDowns(int number, ScriptSection downs) => connection.Execute($"UPDATE {table} SET revert_script = @p1 WHERE id = @p0", number, downs.Text);

    public void NoteProblem(int number, string problem) => connection.TryExecute($"UPDATE {table} SET last_problem = @p1 WHERE id = @p0", number, problem);
}
