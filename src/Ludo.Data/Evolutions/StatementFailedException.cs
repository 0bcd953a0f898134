using System.Data.Common;
using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>A user's statement that a database rejected. The message is the database's own, with any hint.</summary>
internal sealed class StatementFailedException(string message, SqlToken token, DatabaseErrorKind kind, Exception cause)
    : DbException(message, cause)
{
    /// <summary>The token that is at fault.</summary>
    public SqlToken Token => token;

    public DatabaseErrorKind Kind => kind;

    /// <summary>Call it before the connection is used again.</summary>
    public static StatementFailedException From(
        Exception failure,
        SqlStatement statement,
        Database database,
        DbConnection connection
    )
    {
        var message = database.GetErrorMessage(failure);
        var kind = database.GetErrorKind(failure);
        var offset = database.GetErrorOffset(failure, connection, statement.Sql);
        var position = SqlErrorPosition.Find(statement, offset, message, kind);
        return new StatementFailedException($"{message} {position.Hint}".TrimEnd(), position.Token, kind, failure);
    }
}
