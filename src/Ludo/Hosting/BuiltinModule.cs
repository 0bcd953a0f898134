using Ludo.CompilerServices;
using Ludo.Extensibility;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.ResponseCompression;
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
            Bind<RequestMetrics>().ToSelf().Eagerly(),
            Bind<ErrorResponses>().ToSelf().In(ServiceLifetime.Singleton),
            Bind<ApplicationLifecycle>().ToSelf().In(ServiceLifetime.Singleton),
            Bind<IApplicationLifecycle>().To(Bind<ApplicationLifecycle>()),
            Bind<IInjector>().To<ContainerInjector>(),
            Bind<IProvider<IConfiguration>>().To(new ConfigurationProvider(config)),
            Bind<IRoutes>().To<RouteList>().In(ServiceLifetime.Singleton),
            Bind<StaticFileIndex>().ToSelf().In(ServiceLifetime.Singleton),
            // These read conf, whose errors should stop the start.
            Bind<Links>()
                .ToSelf()
                .Eagerly(),
            Bind<StaticFileServer>().ToSelf().Eagerly(),
            Bind<SameOrigin>().ToSelf().Eagerly(),
            Bind<AllowedHosts>().ToSelf().Eagerly(),
            Bind<SecurityHeaders>().ToSelf().Eagerly(),
            Bind<SecretBox>().ToSelf().Eagerly(),
            Bind<CookieSettings>().ToSelf().Eagerly(),
            Bind<InputLimits>().ToSelf().Eagerly(),
            Bind<ServerSentSettings>().ToSelf().Eagerly(),
            Bind<SocketSettings>().ToSelf().Eagerly(),
            Bind<NamedStreams>().ToProvider(NamedStreams.For).Eagerly(),
            Bind<PageCache>().ToSelf().Eagerly(),
        ];

    public override void ConfigureServices(
        IServiceCollection services,
        LudoEnvironment environment,
        IConfiguration config
    )
    {
        services.AddHostedService(provider => provider.GetRequiredService<ApplicationLifecycle>());
        services.AddSingleton(_ => new Languages(config, environment, application.Libraries));
        AddInternals(services);
        services.AddTransient(typeof(IProvider<>), typeof(ContainerProvider<>));

        // These are not bindings, so that a module can bind its own.
        services.TryAddSingleton(TimeProvider.System);
        services.TryAddSingleton<IStreams>(provider => provider.GetRequiredService<NamedStreams>());
        services.TryAddSingleton<ICacheStore>(provider =>
            DefaultStore(config, provider.GetRequiredService<TimeProvider>())
        );
        services.TryAddSingleton(provider =>
            provider.GetRequiredService<RequestMetrics>().Watch(ActivatorUtilities.CreateInstance<Cache>(provider))
        );
        GuardErrorPages.AddTo(services);
        StopFile.AddTo(services, environment, config);
        if (CoreSettings.Compression.Read(config))
            services.AddResponseCompression(Compress);
        var writesEnumNames = CoreSettings.EnumNames.Read(config);
        services.ConfigureHttpJsonOptions(json =>
        {
            if (writesEnumNames)
                json.SerializerOptions.Converters.Add(new EnumNames());
            foreach (var context in application.JsonContexts())
                json.SerializerOptions.TypeInfoResolverChain.Insert(0, context);
            json.SerializerOptions.TypeInfoResolverChain.Add(SimpleJson.Default);
        });
    }

    public override void ConfigurePipeline(WebApplication app)
    {
        if (CoreSettings.Compression.Read(app.Configuration))
            app.UseResponseCompression();
    }

    private void AddInternals(IServiceCollection services)
    {
        services.AddSingleton<ICompiledRoutes>(application);
        services.AddSingleton<IErrorPages>(application);
        services.AddSingleton<IApplicationTemplates>(application);
        services.AddSingleton<IErrorResponder>(provider => provider.GetRequiredService<ErrorResponses>());
        services.AddSingleton<ISecretProtector>(provider => provider.GetRequiredService<SecretBox>());
        services.AddSingleton<IModuleCookies, ModuleCookies>();
        services.AddSingleton<IBuiltInEndpoints, StatusEndpoints>();
        services.AddSingleton<ApplicationSingletons>();
        services.AddSingleton<RouteTable>();
        services.AddSingleton<JsonSettings>();
        services.AddSingleton<ActionServices>();
        services.AddSingleton<ViewServices>();
        services.AddSingleton<VisitorServices>();
        services.AddSingleton<ServerState>();
        services.AddTransient<StatusReport>();
    }

    // Nodes that were meant to share a cache must not each keep their own in silence.
    private MemoryStore DefaultStore(IConfiguration config, TimeProvider time)
    {
        foreach (var package in application.MissingPackages())
        {
            if (
                package.CacheKey is not { } key
                || config.GetText(key)?.ToLowerInvariant() is null or "false" or "no" or "off" or "disabled" or "0"
            )
                continue;
            throw config.Invalid(key, $"It needs the package {package.Name}. {package.HowToAdd}");
        }

        return new MemoryStore(config, time);
    }

    private static void Compress(ResponseCompressionOptions options)
    {
        options.EnableForHttps = true;
        options.MimeTypes = [.. ResponseCompressionDefaults.MimeTypes, "text/*", "application/problem+json"];
    }

    private sealed class ConfigurationProvider(IConfiguration config) : IProvider<IConfiguration>
    {
        public IConfiguration Get() => config;
    }
}
