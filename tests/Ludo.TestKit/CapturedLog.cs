using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace Ludo.TestKit;

/// <summary>What an application logged.</summary>
public sealed class CapturedLog : ILoggerProvider, ILogger
{
    private readonly ConcurrentQueue<(LogLevel Level, string Text)> entries = new();

    /// <summary>Every message, with its exception.</summary>
    public IReadOnlyList<string> All => [.. entries.Select(entry => entry.Text)];

    /// <summary>The warnings and errors.</summary>
    public IReadOnlyList<string> Problems =>
        [.. entries.Where(entry => entry.Level >= LogLevel.Warning).Select(entry => entry.Text)];

    ILogger ILoggerProvider.CreateLogger(string categoryName) => this;

    IDisposable? ILogger.BeginScope<TState>(TState state) => null;

    bool ILogger.IsEnabled(LogLevel logLevel) => true;

    void ILogger.Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter
    ) => entries.Enqueue((logLevel, $"{formatter(state, exception)}\n{exception}".TrimEnd()));

    void IDisposable.Dispose() { }
}
