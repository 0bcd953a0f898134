using System.Globalization;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Logging.Console;

namespace Ludo;

/// <summary>
/// A log for people. Only the first line of an entry starts at the margin, so a visitor's text cannot pass for an
/// entry.
/// </summary>
internal sealed class TextLog(bool showsDate) : ConsoleFormatter("ludo-text")
{
    public override void Write<TState>(
        in LogEntry<TState> logEntry,
        IExternalScopeProvider? scopeProvider,
        TextWriter textWriter
    )
    {
        var time = showsDate
            ? DateTime.UtcNow.ToString("yyyy-MM-ddTHH:mm:ss.fffZ", CultureInfo.InvariantCulture)
            : DateTime.Now.ToString("HH:mm:ss", CultureInfo.InvariantCulture);
        var request = RequestScope.IdIn(scopeProvider) is { } id ? $" [{id}]" : "";
        var message =
            logEntry.Formatter(logEntry.State, logEntry.Exception)
            + (logEntry.Exception is null ? "" : $"\n{logEntry.Exception}");
        textWriter.Write($"{time} {ConsoleLog.NameOf(logEntry.LogLevel), -5} {logEntry.Category}{request} ");
        foreach (var c in message.ReplaceLineEndings("\n    "))
        {
            if (char.IsControl(c) && c is not ('\n' or '\t'))
                textWriter.Write($"\\x{(int)c:x2}");
            else
                textWriter.Write(c);
        }

        textWriter.WriteLine();
    }
}
