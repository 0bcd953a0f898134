using Ludo.Data;
using Ludo.Data.Dialects;
using Npgsql;

namespace Ludo.Postgres;

/// <summary>A database for one test, on the configured server. The configured database is never changed.</summary>
internal sealed class TestDatabase : IDisposable
{
    private readonly string server;

    public TestDatabase(DatabaseSettings settings, NpgsqlConnectionStringBuilder options)
    {
        server = $"{options};Pooling=false";
        try
        {
            Run($"CREATE DATABASE {Name}");
        }
        catch (NpgsqlException failure)
        {
            throw settings.Invalid(
                $"The database for this test cannot be created: {failure.Message.TrimEnd('.')}. "
                    + "Give the user CREATEDB, or set %test.db=mem."
            );
        }
    }

    public string Name { get; } = $"ludo_test_{Guid.NewGuid():N}";

    public void Dispose() => Run($"DROP DATABASE IF EXISTS {Name} WITH (FORCE)");

    private void Run(string sql)
    {
        using var connection = new NpgsqlConnection(server);
        connection.Open();
        connection.Execute(sql);
    }
}
