using Ludo.CompilerServices;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Ludo;

/// <summary>
/// The steps of starting that are the same with a generated <c>Main</c> and with the application's own.
/// </summary>
internal static partial class ApplicationSetup
{
    /// <summary>Adds the conf and the services of every enabled module.</summary>
    public static void Register(
        WebApplicationBuilder builder,
        ApplicationManifest application,
        LoadedConfiguration conf,
        Module? overrides = null
    )
    {
        ((IConfigurationBuilder)builder.Configuration).Add(conf.Source);
        var modules = new EnabledModules(application, builder.Configuration);
        var registry = modules.Register(builder.Services, conf.Environment, builder.Configuration, overrides);
        builder.Services.AddSingleton(modules).AddSingleton(registry).AddSingleton(conf);
    }

    /// <summary>Reports what is wrong, builds the eager services and adds the modules' middleware.</summary>
    public static void Start(WebApplication app)
    {
        var modules = app.Services.GetService<EnabledModules>()
            ?? throw new LudoException(
                "LUDO5003",
                "UseLudo() needs Ludo's services. Call builder.AddLudo() before builder.Build()."
            );
        var logger = app.Services.GetRequiredService<ILoggerFactory>().CreateLogger("Ludo");
        foreach (var warning in WarningsOf(app.Services))
            LogWarning(logger, warning);
        foreach (var package in app.Services.GetRequiredService<ApplicationManifest>().MissingPackages())
        {
            if (package.Variable is null || string.IsNullOrEmpty(Environment.GetEnvironmentVariable(package.Variable)))
                continue;
            LogWarning(
                logger,
                $"warning LUDO5005: {package.Variable} is set, but has no effect without {package.Name}. "
                    + $"{package.HowToAdd}"
            );
        }

        CheckDependencies(app.Services, modules);
        app.Services.GetRequiredService<BindingRegistry>().Start(app.Services);
        foreach (var module in modules.All)
            module.ConfigurePipeline(app);
    }

    /// <summary>What is doubtful in the conf and the messages, as whole lines.</summary>
    public static IEnumerable<string> WarningsOf(IServiceProvider services) =>
        services.GetService<LoadedConfiguration>() is { } conf
            ? conf.Warnings.Concat(services.GetRequiredService<Languages>().Warnings.Distinct())
            : [];

    private static void CheckDependencies(IServiceProvider services, EnabledModules modules)
    {
        var known = services.GetRequiredService<IServiceProviderIsKeyedService>();
        var missing = services
            .GetRequiredService<ApplicationManifest>()
            .Dependencies()
            .FirstOrDefault(needed => !BindingValidator.Provides(known, new BindingKey(needed.Service, needed.Key)));
        if (missing is null)
            return;

        var key = new BindingKey(missing.Service, missing.Key);
        var enableHint =
            modules.NotEnabled.Count == 0
                ? ""
                : $" Or enable the module that does. These are not enabled: {string.Join(", ", modules.NotEnabled)}.";
        throw new LudoException(
            BindingRegistry.Missing,
            $"{missing.Controller} takes a {key}, which nothing provides. {key.HowToBind()}{enableHint}",
            missing.File,
            missing.Line,
            missing.Column
        );
    }

    [LoggerMessage(LogLevel.Warning, "{Warning}")]
    private static partial void LogWarning(ILogger logger, string warning);
}
