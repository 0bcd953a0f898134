using System.Data.Common;
using System.Text;
using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>Runs what was typed in the SQL box of <c>/@db</c>, and shows the results.</summary>
internal static class SqlConsole
{
    private const int MaxRows = 500;

    private static readonly string[] RowChangingKeywords = ["INSERT", "UPDATE", "DELETE", "REPLACE", "MERGE", "WITH"];

    public static (string Html, bool Failed) Run(Database database, DbConnection connection, string sql)
    {
        var html = new StringBuilder();
        var statements = SqlSplitter.Split(TextDecoding.Normalize(sql), database.Dialect.Syntax).Statements;
        foreach (var statement in statements)
        {
            try
            {
                html.Append(Execute(database, connection, statement));
            }
            catch (Exception failure) when (failure is DbException or InvalidOperationException)
            {
                var rejected = StatementFailedException.From(failure, statement, database, connection);
                connection.TryExecute("ROLLBACK");
                html.Append(ResultTable.Error($"Line {rejected.Token.Line}: {rejected.Message}"));
                return (html.ToString(), Failed: true);
            }
        }

        if (SqlStatement.FindUnclosedBegin(statements) is not null)
        {
            connection.TryExecute("ROLLBACK");
            html.Append(ResultTable.Error("The transaction was not committed, and has been rolled back."));
        }

        return (html.ToString(), Failed: false);
    }

    private static string Execute(Database database, DbConnection connection, SqlStatement statement)
    {
        if (statement.ShellOnlyReason is { } reason)
            throw new InvalidOperationException(reason);
        using var command = database.CreateCommand(connection, statement);
        using var reader = command.ExecuteReader();
        if (reader.FieldCount > 0)
            return ResultTable.Html(reader, MaxRows);

        // After any other statement, a driver may still give the count of the last one that changed rows.
        var changesRows = RowChangingKeywords.Any(keyword => statement.StartsWith(keyword));
        return changesRows ? $"<p>{ResultTable.RowCount(reader.RecordsAffected)} changed.</p>" : "<p>Done.</p>";
    }
}
