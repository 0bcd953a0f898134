using System.Runtime.CompilerServices;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo;

/// <summary>
/// Finds a singleton for code that the container does not make and that is handed only a request, such as a result.
/// Whatever the container makes takes its services through its constructor instead.
/// </summary>
/// <remarks><see cref="HttpContext.RequestServices"/> would do, but makes a scope for each request.</remarks>
internal sealed class ApplicationSingletons(IServiceProvider root)
{
    private static int slotCount;

    private object?[] slots = [];

    /// <summary>Null for a context that no application made, as in a unit test.</summary>
    public static ApplicationSingletons? Find(HttpContext http) =>
        (http.Endpoint() as ApplicationEndpoint)?.Singletons
        ?? http.RequestServices?.GetService<ApplicationSingletons>();

    public static ApplicationSingletons Of(HttpContext http) =>
        Find(http)
        ?? throw new InvalidOperationException(
            "This request does not belong to a Ludo application. Send it through one."
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Get<T>()
        where T : class
    {
        var known = slots;
        var slot = Slot<T>.Index;
        var cached = slot < known.Length ? known[slot] : null;
        return (T)(cached ?? Resolve(slot, typeof(T)));
    }

    // A race loses an entry at worst, which is then resolved again.
    private object Resolve(int slot, Type type)
    {
        var service = root.GetRequiredService(type);
        var known = slots;
        if (slot >= known.Length)
            Array.Resize(ref known, slot + 1);
        known[slot] = service;
        slots = known;
        return service;
    }

    private static class Slot<T>
    {
        public static readonly int Index = Interlocked.Increment(ref slotCount) - 1;
    }
}

/// <summary>An endpoint that knows its application.</summary>
internal abstract class ApplicationEndpoint(
    ApplicationSingletons singletons,
    RequestDelegate handler,
    EndpointMetadataCollection metadata,
    string displayName
) : Endpoint(handler, metadata, displayName)
{
    public ApplicationSingletons Singletons => singletons;
}
