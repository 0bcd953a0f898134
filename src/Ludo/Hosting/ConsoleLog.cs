using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Logging;

namespace Ludo;

/// <summary>The log of a standalone application.</summary>
internal static class ConsoleLog
{
    public static void Apply(WebApplicationBuilder builder)
    {
        var config = builder.Configuration;
        var level = config["application.log"]?.ToUpperInvariant() switch
        {
            "TRACE" or "ALL" => LogLevel.Trace,
            "DEBUG" => LogLevel.Debug,
            null or "" or "INFO" or "INFORMATION" => LogLevel.Information,
            "WARN" or "WARNING" => LogLevel.Warning,
            "ERROR" => LogLevel.Error,
            "FATAL" or "CRITICAL" => LogLevel.Critical,
            "OFF" or "NONE" => LogLevel.None,
            _ => throw config.Invalid("application.log", $"'{config["application.log"]}' is not a level. Use TRACE, DEBUG, INFO, WARN, ERROR, FATAL or OFF."),
        };
        builder.Logging
            .AddSimpleConsole(console => console.TimestampFormat = "HH:mm:ss ")
            .SetMinimumLevel(level)
            .AddFilter("Microsoft", level > LogLevel.Warning ? level : LogLevel.Warning)

            // While this category is on at any level, ASP.NET Core makes an Activity and a log scope for every request.
            .AddFilter("Microsoft.AspNetCore.Hosting.Diagnostics", LogLevel.None)

            // It would print a stack trace for each failure to start, which Main reports.
            .AddFilter("Microsoft.Extensions.Hosting.Internal.Host", LogLevel.Critical)
            .AddConfiguration(config.GetSection("Logging"));
    }
}
