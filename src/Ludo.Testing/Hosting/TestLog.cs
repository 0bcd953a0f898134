using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace Ludo.Testing;

/// <summary>One thing that an application under test logged.</summary>
/// <param name="Level">Its severity.</param>
/// <param name="Category">The logger's name.</param>
/// <param name="Message">Its text.</param>
/// <param name="Exception">The failure that it is about, if any.</param>
public sealed record LogEntry(LogLevel Level, string Category, string Message, Exception? Exception);

internal sealed class TestLog : ILoggerProvider
{
    private readonly ConcurrentQueue<LogEntry> entries = new();

    public IReadOnlyList<LogEntry> Entries => [.. entries];

    public int Count => entries.Count;

    /// <summary>The first exception that Ludo has turned into a 500 since the log was that long.</summary>
    public Exception? FailureSince(int count) =>
        entries.Skip(count).FirstOrDefault(entry => entry is { Category: "Ludo", Exception: not null })?.Exception;

    public string DescribeWarningsAndErrors() =>
        string.Concat(
            entries
                .Where(entry => entry.Level >= LogLevel.Warning)
                .Select(entry => $"\n{entry.Level}: {entry.Message} {entry.Exception}".TrimEnd())
        );

    public ILogger CreateLogger(string categoryName) => new Logger(entries, categoryName);

    public void Dispose() { }

    private sealed class Logger(ConcurrentQueue<LogEntry> entries, string category) : ILogger
    {
        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(
            LogLevel logLevel,
            EventId eventId,
            TState state,
            Exception? exception,
            Func<TState, Exception?, string> formatter
        ) => entries.Enqueue(new LogEntry(logLevel, category, formatter(state, exception), exception));
    }
}
