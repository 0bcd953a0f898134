using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo;

/// <summary>
/// A part of an application that declares services. One in the application is enabled by being there.
/// </summary>
public abstract class Module
{
    /// <summary>The services that this module offers. It should only describe them.</summary>
    public virtual IEnumerable<Binding> Bindings(LudoEnvironment environment, IConfiguration config) => [];

    /// <summary>
    /// Registers services as any ASP.NET Core library expects. It runs before the bindings are added.
    /// </summary>
    public virtual void ConfigureServices(
        IServiceCollection services,
        LudoEnvironment environment,
        IConfiguration config
    ) { }

    /// <summary>
    /// Adds middleware or endpoints. The middleware runs after the route is known and before its action.
    /// </summary>
    public virtual void ConfigurePipeline(WebApplication app) { }

    /// <summary>Starts a binding of a service type. The compiler fills in the place, for error messages.</summary>
    public static BindingKey<T> Bind<T>([CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
        where T : class => new(null, file, line);
}
