using System.Data.Common;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Sqlite.Infrastructure.Internal;
using Microsoft.EntityFrameworkCore.Sqlite.Storage.Internal;
using Microsoft.EntityFrameworkCore.Storage;

namespace Ludo.Data;

/// <summary>Gives a context a <see cref="QueuedConnection"/>, so that plain SQL on it is queued as well.</summary>
internal sealed class QueuedRelationalConnection : SqliteRelationalConnection
{
    private readonly IRawSqlCommandBuilder commandBuilder;
    private readonly IDiagnosticsLogger<DbLoggerCategory.Infrastructure> logger;

    public QueuedRelationalConnection(
        RelationalConnectionDependencies dependencies,
        IRawSqlCommandBuilder commandBuilder,
        IDiagnosticsLogger<DbLoggerCategory.Infrastructure> logger
    )
        : base(dependencies, commandBuilder, logger)
    {
        this.commandBuilder = commandBuilder;
        this.logger = logger;
    }

    protected override DbConnection CreateDbConnection()
    {
        var options = Dependencies.ContextOptions;
        if (DatabaseExtension.Find(options) is not SqliteDatabase database)
            return base.CreateDbConnection();

        var connection = database.CreateConnection(GetValidatedConnectionString());
        AddProviderFunctions(connection, options.FindExtension<SqliteOptionsExtension>()!);
        connection.CreateCollation(SqliteFunctions.DecimalCollation, StoredText.CompareDecimals);
        return connection;
    }

    // The provider adds its functions only to a connection that it makes, or that its constructor finds in the options.
    private void AddProviderFunctions(DbConnection connection, SqliteOptionsExtension provider)
    {
        var builder = new DbContextOptionsBuilder();
        var withConnection = (SqliteOptionsExtension)provider.WithConnectionString(null).WithConnection(connection);
        ((IDbContextOptionsBuilderInfrastructure)builder).AddOrUpdateExtension(withConnection);
        _ = new SqliteRelationalConnection(
            Dependencies with
            {
                ContextOptions = builder.Options,
            },
            commandBuilder,
            logger
        );
    }
}
