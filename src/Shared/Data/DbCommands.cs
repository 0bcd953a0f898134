using System.Data;
using System.Data.Common;

namespace Ludo.Data;

/// <summary>ADO.NET helpers for Ludo's own SQL. Values are the parameters <c>@p0</c>, <c>@p1</c> and so on.</summary>
internal static class DbCommands
{
    /// <summary>Opens a new connection, and disposes of it if that fails.</summary>
    public static async Task<DbConnection> OpenOrDispose(this DbConnection connection, CancellationToken cancellation)
    {
        try
        {
            await connection.OpenAsync(cancellation);
            return connection;
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }

    public static DbCommand Command(this DbConnection connection, string sql, params object?[] values)
    {
        var command = connection.CreateCommand();
        command.CommandText = sql;
        foreach (var (index, value) in values.Index())
        {
            var parameter = command.CreateParameter();
            parameter.ParameterName = $"@p{index}";
            parameter.Value = value ?? DBNull.Value;
            command.Parameters.Add(parameter);
        }

        return command;
    }

    public static DbCommand Command(this DbTransaction transaction, string sql, params object?[] values)
    {
        var command = transaction.Connection!.Command(sql, values);
        command.Transaction = transaction;
        return command;
    }

    public static void Execute(this DbConnection connection, string sql, params object?[] values)
    {
        using var command = connection.Command(sql, values);
        command.ExecuteNonQuery();
    }

    public static async Task ExecuteAsync(
        this DbTransaction transaction,
        string sql,
        CancellationToken cancellation,
        params object?[] values
    )
    {
        await using var command = transaction.Command(sql, values);
        await command.ExecuteNonQueryAsync(cancellation);
    }

    public static object? Scalar(this DbConnection connection, string sql, params object?[] values)
    {
        using var command = connection.Command(sql, values);
        return command.ExecuteScalar();
    }

    public static async Task<object?> ScalarAsync(
        this DbConnection connection,
        string sql,
        CancellationToken cancellation,
        params object?[] values
    )
    {
        await using var command = connection.Command(sql, values);
        return await command.ExecuteScalarAsync(cancellation);
    }

    public static List<T> Query<T>(
        this DbConnection connection,
        string sql,
        Func<DbDataReader, T> read,
        params object?[] values
    )
    {
        using var command = connection.Command(sql, values);
        return command.ReadRows(read);
    }

    public static List<T> ReadRows<T>(this DbCommand command, Func<DbDataReader, T> read)
    {
        using var reader = command.ExecuteReader();
        List<T> rows = [];
        while (reader.Read())
            rows.Add(read(reader));
        return rows;
    }

    /// <summary>Commits after <paramref name="work"/>, or rolls back if either fails.</summary>
    public static void InTransaction(this DbConnection connection, string begin, Action work)
    {
        connection.Execute(begin);
        try
        {
            work();
            connection.Execute("COMMIT");
        }
        catch
        {
            connection.TryExecute("ROLLBACK");
            throw;
        }
    }

    /// <summary>Runs a clean-up statement, and ignores its failure.</summary>
    public static void TryExecute(this DbConnection connection, string sql, params object?[] values)
    {
        try
        {
            if (connection.State == ConnectionState.Open)
                connection.Execute(sql, values);
        }
        catch (DbException)
        {
            // An earlier failure has ended the transaction or the connection, and that is the one to report.
        }
    }
}
