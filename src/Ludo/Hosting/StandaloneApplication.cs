using Ludo.CompilerServices;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Ludo;

/// <summary>
/// Builds the server of an application whose <c>Main</c> is generated: Kestrel, the log, and nothing that is not used.
/// </summary>
internal static class StandaloneApplication
{
    public static WebApplication Build(
        ApplicationManifest application,
        LoadedConfiguration conf,
        string[] args,
        Action<WebApplicationBuilder>? adjust = null,
        Module? overrides = null
    )
    {
        var app = BuildServices(application, conf, args, adjust, overrides);
        try
        {
            RequestPipeline.Compose(app);
            return app;
        }
        catch
        {
            // An eager service that was built before the failure may hold files or connections.
            app.DisposeAsync().AsTask().GetAwaiter().GetResult();
            throw;
        }
    }

    /// <summary>The application with its services, none of which is built yet.</summary>
    public static WebApplication BuildServices(
        ApplicationManifest application,
        LoadedConfiguration conf,
        string[] args,
        Action<WebApplicationBuilder>? adjust = null,
        Module? overrides = null
    )
    {
        var isProd = conf.Environment.Mode == LudoMode.Prod;
        var builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions
            {
                ApplicationName = application.GetType().Assembly.GetName().Name,
                ContentRootPath = conf.Environment.RootPath,
                EnvironmentName = isProd ? Environments.Production : Environments.Development,
            }
        );
        builder.Configuration.AddEnvironmentVariables("ASPNETCORE_").AddCommandLine(args);
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.AddServerHeader = false);
        builder.Host.UseDefaultServiceProvider(container => container.ValidateScopes = !isProd);
        builder.Services.AddRoutingCore();
        ApplicationSetup.Register(builder, application, conf, overrides);
        ConsoleLog.Apply(builder, conf.Environment);
        ListenAddress.Apply(builder, conf.Environment);
        adjust?.Invoke(builder);
        return builder.Build();
    }
}
