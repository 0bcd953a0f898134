using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Console;

namespace Ludo;

/// <summary>The log of a standalone application, which goes to standard output.</summary>
internal static class ConsoleLog
{
    private const string Key = "application.log";
    private const string FormatKey = "application.logFormat";

    public static void Apply(WebApplicationBuilder builder, LudoEnvironment environment)
    {
        var config = builder.Configuration;
        var (level, categories) = Levels(config);
        var formatter = Formatter(config, environment.Mode);
        builder.Services.AddSingleton(formatter);
        builder
            .Logging.AddConsole(console => console.FormatterName = formatter.Name)
            .SetMinimumLevel(level)
            .AddFilter("Microsoft", level > LogLevel.Warning ? level : LogLevel.Warning)
            // While this category is on at any level, ASP.NET Core makes an Activity and a log scope for every request.
            .AddFilter("Microsoft.AspNetCore.Hosting.Diagnostics", LogLevel.None)
            // It would print a stack trace for each failure to start, which Main reports.
            .AddFilter("Microsoft.Extensions.Hosting.Internal.Host", LogLevel.Critical);
        foreach (var (category, own) in categories)
            builder.Logging.AddFilter(category, own);
        builder.Logging.AddConfiguration(config.GetSection("Logging"));
    }

    /// <summary>The level of the whole log, and those that <c>application.log.CATEGORY</c> sets.</summary>
    public static (LogLevel Root, List<(string Category, LogLevel Level)> Categories) Levels(IConfiguration config)
    {
        var categories = config
            .GetSection("application:log")
            .AsEnumerable(makePathsRelative: true)
            .Where(entry => !string.IsNullOrEmpty(entry.Value))
            .Select(entry => entry.Key.Replace(':', '.'));

        // Play 1's application.log.path and the like set up log4j, and name no category.
        return (
            Level(config, Key),
            [
                .. categories
                    .Where(name => name is not ("path" or "system.out" or "recordCaller"))
                    .Select(name => (name, Level(config, $"{Key}.{name}"))),
            ]
        );
    }

    public static ConsoleFormatter Formatter(IConfiguration config, LudoMode mode) =>
        config[FormatKey]?.ToLowerInvariant() switch
        {
            null or "" or "text" => new TextLog(showsDate: mode == LudoMode.Prod),
            "json" => new JsonLog(),
            _ => throw config.Invalid(FormatKey, "Write text or json."),
        };

    public static string NameOf(LogLevel level) =>
        level switch
        {
            LogLevel.Trace => "TRACE",
            LogLevel.Debug => "DEBUG",
            LogLevel.Information => "INFO",
            LogLevel.Warning => "WARN",
            LogLevel.Error => "ERROR",
            _ => "FATAL",
        };

    private static LogLevel Level(IConfiguration config, string key) =>
        config[key]?.ToUpperInvariant() switch
        {
            "TRACE" or "ALL" => LogLevel.Trace,
            "DEBUG" => LogLevel.Debug,
            null or "" or "INFO" or "INFORMATION" => LogLevel.Information,
            "WARN" or "WARNING" => LogLevel.Warning,
            "ERROR" => LogLevel.Error,
            "FATAL" or "CRITICAL" => LogLevel.Critical,
            "OFF" or "NONE" => LogLevel.None,
            _ => throw config.Invalid(
                key,
                $"'{config[key]}' is not a level. Use TRACE, DEBUG, INFO, WARN, ERROR, FATAL or OFF."
            ),
        };
}
