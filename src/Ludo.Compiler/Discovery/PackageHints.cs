using Microsoft.CodeAnalysis;

namespace Ludo.Compiler;

/// <summary>
/// Tells an application which keys and variables would do nothing, in silence, for lack of a package.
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
