using System.Data.Common;

namespace Ludo.Data;

/// <summary>A statement of the user's that a database refused. The message is the database's own, with any hint of ours.</summary>
internal sealed class RefusedStatementException(string message, SqlToken at, Exception cause) : DbException(message, cause)
{
    /// <summary>The piece of the statement that is at fault.</summary>
    public SqlToken At => at;

    /// <summary>Call it before the connection is used again.</summary>
    public static RefusedStatementException Of(Exception failure, SqlStatement statement, Database database, DbConnection connection)
    {
        var message = database.Explain(failure);
        var position = SqlErrorPosition.Find(statement, database.OffsetOf(failure, connection, statement.Sql), message);
        return new RefusedStatementException($"{message} {position.Hint}".TrimEnd(), position.Token, failure);
    }
}
