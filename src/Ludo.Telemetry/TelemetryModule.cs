using System.Collections;
using System.Diagnostics;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace Ludo.Telemetry;

/// <summary>
/// Exports traces, metrics and logs over OTLP, each if the <c>OTEL_*</c> variables give it an endpoint. Without one it
/// costs nothing.
/// </summary>
public sealed class TelemetryModule : Module
{
    /// <inheritdoc/>
    public override void ConfigureServices(
        IServiceCollection services,
        LudoEnvironment environment,
        IConfiguration config
    )
    {
        var variables = Environment
            .GetEnvironmentVariables()
            .Cast<DictionaryEntry>()
            .Where(variable => variable.Key is string name && name.StartsWith("OTEL_", StringComparison.Ordinal))
            .ToDictionary(variable => (string)variable.Key, variable => (string?)variable.Value);
        if (variables.Count == 0)
            return;

        // OpenTelemetry reads its variables from the application's settings, which have only those that start with
        // LUDO_.
        (config as IConfigurationBuilder)?.AddInMemoryCollection(variables);
        Export(services, config);
    }

    // A separate method, so that its libraries are loaded only when they are used.
    private static void Export(IServiceCollection services, IConfiguration config)
    {
        var telemetry = services.AddOpenTelemetry();
        if (config["application.name"] is { Length: > 0 } name)
            telemetry.ConfigureResource(resource => resource.AddService(name).AddEnvironmentVariableDetector());
        if (ExporterFor("TRACES", config) is { } traces)
        {
            telemetry.WithTracing(tracing =>
                tracing
                    .AddSource("Ludo", "Ludo.*", "System.Net.Http", "Npgsql")
                    .AddOtlpExporter(traces)
                    .AddAspNetCoreInstrumentation(requests =>
                    {
                        requests.Filter = IsNotProbe;
                        requests.EnrichWithHttpResponse = NameByRoute;
                    })
            );
        }

        if (ExporterFor("METRICS", config) is { } metrics)
        {
            telemetry.WithMetrics(meters =>
                meters
                    .AddMeter("Ludo", "Ludo.*", "Microsoft.AspNetCore.Hosting", "Microsoft.AspNetCore.Server.Kestrel")
                    .AddMeter("System.Net.Http", "System.Runtime", "Npgsql")
                    .AddOtlpExporter(metrics)
            );
        }

        if (ExporterFor("LOGS", config) is { } logs)
            telemetry.WithLogging(
                logging => logging.AddOtlpExporter(logs),
                options =>
                {
                    options.IncludeScopes = true;
                    options.IncludeFormattedMessage = true;
                }
            );
    }

    // The exporter of one signal reads the general variables, but not the signal's own endpoint.
    private static Action<OpenTelemetry.Exporter.OtlpExporterOptions>? ExporterFor(string signal, IConfiguration config)
    {
        if (config[$"OTEL_{signal}_EXPORTER"] == "none")
            return null;
        var key = $"OTEL_EXPORTER_OTLP_{signal}_ENDPOINT";
        if (config[key] is not { Length: > 0 } own)
            return string.IsNullOrEmpty(config["OTEL_EXPORTER_OTLP_ENDPOINT"]) ? null : _ => { };
        var endpoint = Uri.TryCreate(own, UriKind.Absolute, out var url)
            ? url
            : throw config.Invalid(key, "Write a URL, such as http://127.0.0.1:4317.");
        return exporter => exporter.Endpoint = endpoint;
    }

    // Probes come every few seconds, and would bury the traces of interest.
    private static bool IsNotProbe(HttpContext http)
    {
        var path = http.Request.Path.Value ?? "";
        var isProbe =
            path.Contains("/@health/", StringComparison.Ordinal) || path.Contains("/@status", StringComparison.Ordinal);
        return !isProbe;
    }

    private static void NameByRoute(Activity activity, HttpResponse response)
    {
        if (response.HttpContext.GetEndpoint()?.Metadata.GetMetadata<RouteInfo>() is not { } route)
            return;
        activity.DisplayName = $"{response.HttpContext.Request.Method} {route.Path}";
        activity.SetTag("http.route", route.Path).SetTag("code.function.name", route.Action);
    }
}
