using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Data.Sqlite;

namespace Ludo.Data;

/// <summary>Asks SQLite where its last error was, which the driver does not pass on.</summary>
internal static class SqliteErrorOffset
{
    private const string Library = "e_sqlite3";

    /// <summary>The offset in characters, or null if the error is about no one token.</summary>
    public static int? Of(SqliteConnection connection, string sql)
    {
        // The application may have chosen another build of SQLite, whose handle means nothing to this one.
        if (SQLitePCL.raw.GetNativeLibraryName() != Library)
            return null;
        var offset = sqlite3_error_offset(connection.Handle!.DangerousGetHandle());
        var bytes = Encoding.UTF8.GetBytes(sql);
        return offset >= 0 && offset <= bytes.Length ? Encoding.UTF8.GetCharCount(bytes, 0, offset) : null;
    }

    [DllImport(Library)]
    private static extern int sqlite3_error_offset(nint database);
}
