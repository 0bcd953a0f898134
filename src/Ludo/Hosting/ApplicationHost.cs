using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using Ludo.CompilerServices;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Extensibility;

/// <summary>Runs an application inside another program, such as a test runner.</summary>
public static class ApplicationHost
{
    /// <summary>The class that the generator writes for an application.</summary>
    internal const string ManifestType = "LudoGenerated.Application";

    /// <summary>Builds an application as its own program would, without starting it.</summary>
    /// <param name="application">Its assembly.</param>
    /// <param name="mode">The mode to run it in.</param>
    /// <param name="args">Settings, as on a command line.</param>
    /// <param name="configure">Adjusts the host, after the modules have.</param>
    /// <param name="overrides">A module whose bindings replace the application's.</param>
    /// <exception cref="InvalidOperationException">The assembly is not a Ludo application.</exception>
    /// <exception cref="LudoException">Its conf or its bindings have an error.</exception>
    [RequiresUnreferencedCode("It finds the application's generated code by name.")]
    public static WebApplication Build(
        Assembly application,
        LudoMode mode,
        string[] args,
        Action<WebApplicationBuilder>? configure = null,
        Module? overrides = null
    )
    {
        var manifest = ManifestOf(application);
        var conf = ConfigurationLoader.Load(ApplicationLocation.Find(application).RootPath, mode, args, manifest);
        return StandaloneApplication.Build(manifest, conf, args, configure, overrides);
    }

    /// <summary>
    /// The URL at which an application would listen on this machine: at a host that it allows, and under its
    /// <c>http.path</c>.
    /// </summary>
    public static Uri LocalUrlOf(WebApplication application)
    {
        var local = new DefaultHttpContext { Request = { Host = new HostString("localhost") } };
        var host = application.Services.GetRequiredService<AllowedHosts>().HostOf(local.Request);
        return new Uri($"http://{host}{application.Services.GetRequiredService<Links>().Prefix.ToUriComponent()}/");
    }

    [RequiresUnreferencedCode("It finds the application's generated code by name.")]
    internal static ApplicationManifest ManifestOf(Assembly application) =>
        application.GetType(ManifestType) is { } manifest
            ? (ApplicationManifest)Activator.CreateInstance(manifest)!
            : throw new InvalidOperationException(
                $"{application.GetName().Name} is not a Ludo application. "
                    + $"Name a class of the application, such as a controller."
            );
}
