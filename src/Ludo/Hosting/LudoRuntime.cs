using Microsoft.Extensions.DependencyInjection;

namespace Ludo;

/// <summary>The parts of one application that requests need, reachable without creating a service scope.</summary>
internal sealed class LudoRuntime(IServiceProvider services)
{
    /// <summary>The root container.</summary>
    public IServiceProvider Services => services;

    public Links Links => field ??= services.GetRequiredService<Links>();

    public static LudoRuntime Of(HttpContext http) => http.RequestServices.GetRequiredService<LudoRuntime>();
}
