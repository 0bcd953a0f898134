using Ludo.Data;
using Ludo.Data.Dialects;
using MySqlConnector;

namespace Ludo.MySql;

/// <summary>A database for one test, on the configured server. The configured database is never changed.</summary>
internal sealed class TestDatabase : IDisposable
{
    private readonly string server;

    public TestDatabase(DatabaseSettings settings, MySqlConnectionStringBuilder options)
    {
        server = new MySqlConnectionStringBuilder(options.ConnectionString)
        {
            Database = "",
            Pooling = false,
        }.ConnectionString;
        try
        {
            Run($"CREATE DATABASE {Name} CHARACTER SET utf8mb4");
        }
        catch (MySqlException failure)
        {
            throw settings.Invalid(
                $"The database for this test cannot be created: {failure.Message.TrimEnd('.')}. "
                    + @"Run GRANT ALL ON `ludo\_test\_%`.* TO the user, or set %test.db=mem."
            );
        }
    }

    public string Name { get; } = $"ludo_test_{Guid.NewGuid():N}";

    public void Dispose() => Run($"DROP DATABASE IF EXISTS {Name}");

    private void Run(string sql)
    {
        using var connection = new MySqlConnection(server);
        connection.Open();
        connection.Execute(sql);
    }
}
