using Ludo.CompilerServices;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Ludo;

/// <summary>Wires the core, in the way that any module is wired.</summary>
internal sealed class BuiltinModule(ApplicationManifest application) : Module
{
    public override IEnumerable<Binding> Bindings(LudoEnvironment environment, IConfiguration config) =>
    [
        Bind<ApplicationManifest>().To(application),
        Bind<LudoEnvironment>().To(environment),
        Bind<LudoRuntime>().ToSelf().Eagerly(),
        Bind<ErrorResponses>().ToSelf().In(ServiceLifetime.Singleton),
        Bind<StaticFileIndex>().ToSelf().In(ServiceLifetime.Singleton),

        // These read conf, whose mistakes should stop the start.
        Bind<Links>().ToSelf().Eagerly(),
        Bind<StaticFileServer>().ToSelf().Eagerly(),
    ];

    public override void ConfigureServices(IServiceCollection services, LudoEnvironment environment, IConfiguration config)
    {
        // Not a binding, so that an application can bind its own clock.
        services.TryAddSingleton(TimeProvider.System);
        services.ConfigureHttpJsonOptions(json =>
        {
            foreach (var context in application.JsonContexts()) json.SerializerOptions.TypeInfoResolverChain.Insert(0, context);
        });
    }
}
