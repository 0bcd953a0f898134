using Ludo.CompilerServices;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Ludo;

/// <summary>The steps of starting that are the same with a generated <c>Main</c> and with the application's own.</summary>
internal static partial class ApplicationSetup
{
    /// <summary>Adds the conf and the services of every enabled module.</summary>
    public static void Register(WebApplicationBuilder builder, ApplicationManifest application, LoadedConfiguration conf)
    {
        ((IConfigurationBuilder)builder.Configuration).Add(conf.Source);
        var modules = new EnabledModules(new BuiltinModule(application), application.Modules(), builder.Configuration);
        modules.Register(builder.Services, conf.Environment, builder.Configuration);
        builder.Services.AddSingleton(modules).AddSingleton(conf);
    }

    /// <summary>Reports what is wrong, builds the eager services and adds the modules' middleware.</summary>
    public static void Start(WebApplication app)
    {
        var modules = app.Services.GetService<EnabledModules>()
            ?? throw new LudoException("LUDO5003", "UseLudo() needs Ludo's services. Call builder.AddLudo() before builder.Build().");
        var logger = app.Services.GetRequiredService<ILoggerFactory>().CreateLogger("Ludo");
        var warnings = app.Services.GetRequiredService<LoadedConfiguration>().Warnings.Concat(app.Services.GetRequiredService<Languages>().Warnings.Distinct());
        foreach (var warning in warnings) LogWarning(logger, warning);

        CheckDependencies(app.Services);
        modules.Start(app.Services);
        foreach (var module in modules.All) module.ConfigurePipeline(app);
    }

    private static void CheckDependencies(IServiceProvider services)
    {
        var known = services.GetRequiredService<IServiceProviderIsKeyedService>();
        var missing = services.GetRequiredService<ApplicationManifest>().Dependencies()
            .FirstOrDefault(needed => !(needed.Key is null ? known.IsService(needed.Service) : known.IsKeyedService(needed.Service, needed.Key)));
        if (missing is null) return;

        var binding = $"Bind<{missing.Service.Name}>(){(missing.Key is null ? "" : $".QualifiedWith(\"{missing.Key}\")")}";
        throw new LudoException(
            "LUDO4020",
            $"{missing.Controller} takes a {missing.Service.Name}, which nothing provides. " +
            $"Return {binding}{(missing.Service.IsAbstract ? ".To<YourClass>()" : ".ToSelf()")} from the Bindings method of a Module.",
            missing.File,
            missing.Line,
            missing.Column);
    }

    [LoggerMessage(LogLevel.Warning, "{Warning}")]
    private static partial void LogWarning(ILogger logger, string warning);
}
