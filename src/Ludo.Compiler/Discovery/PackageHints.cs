using Microsoft.CodeAnalysis;

namespace Ludo.Compiler;

/// <summary>
/// Lists the conf keys and variables that would be silently ignored because a package is missing.
/// </summary>
internal static class PackageHints
{
    /// <summary>The arguments of each <c>MissingPackage</c>, in C#.</summary>
    public static IEnumerable<string> For(Compilation compilation)
    {
        // These count only when no store is registered, so they also cover a package whose module is disabled.
        yield return "\"Ludo.Memcached\", CacheKey: \"memcached\"";
        yield return "\"Ludo.Redis\", CacheKey: \"redis.url\"";

        // An application may set up OpenTelemetry by itself.
        if (!compilation.ReferencedAssemblyNames.Any(library => library.Name is "OpenTelemetry" or "Ludo.Telemetry"))
        {
            yield return "\"Ludo.Telemetry\", Variable: \"OTEL_EXPORTER_OTLP_ENDPOINT\"";
        }
    }
}
