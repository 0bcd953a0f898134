using System.ComponentModel;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.CompilerServices;

/// <summary>What the generated <c>Main</c> and <c>AddLudo</c> call.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class LudoHost
{
    /// <summary>
    /// Serves the application until it is told to stop, or runs one of its commands, and returns the exit status.
    /// </summary>
    public static async Task<int> Run(ApplicationManifest application, string[] args)
    {
        try
        {
            var (root, mode) = ApplicationLocation.Find(application.GetType().Assembly);
            args = ProgramCommands.CommandFirst(args);
            if (await ProgramHelp.TryPrint(application, root, mode, args))
                return 0;
            if (await ProgramCommands.TryMonitor(root, application, args) is { } status)
                return status;
            var conf = ConfigurationLoader.Load(root, mode, args, application);
            if (ProgramCommands.IsAskedFor(args))
            {
                await using var unstarted = StandaloneApplication.BuildServices(application, conf, args);
                if (!ProgramCommands.StartsWorker(unstarted.Services, args))
                    return await ProgramCommands.Run(unstarted.Services, args, Console.Out, Console.Error);
            }

            await Serve(application, conf, args);
            return 0;
        }
        catch (LudoException error)
        {
            await Console.Error.WriteLineAsync(error.Message);
            return 1;
        }
    }

    /// <summary>Adds Ludo's configuration and services to an application that has its own <c>Main</c>.</summary>
    public static WebApplicationBuilder Add(WebApplicationBuilder builder, ApplicationManifest application)
    {
        var (root, mode) = ApplicationLocation.Find(application.GetType().Assembly);
        var args = ProgramCommands.CommandFirst(Environment.GetCommandLineArgs()[1..]);
        if (ProgramCommands.TryMonitor(root, application, args).GetAwaiter().GetResult() is { } status)
            Environment.Exit(status);
        NoServer.AddTo(builder.Services, args);
        return Add(builder, application, ConfigurationLoader.Load(root, mode, args, application));
    }

    internal static WebApplicationBuilder Add(
        WebApplicationBuilder builder,
        ApplicationManifest application,
        LoadedConfiguration conf
    )
    {
        ApplicationSetup.Register(builder, application, conf);
        if ((builder.Configuration["http.port"] ?? builder.Configuration["https.port"]) is not null)
            ListenAddress.Apply(builder, conf.Environment);
        builder.Services.AddSingleton<MatcherPolicy, RouteTablePolicy>();
        return builder;
    }

    private static async Task Serve(ApplicationManifest application, LoadedConfiguration conf, string[] args)
    {
        GracefulStop stop = null!;
        var app = StandaloneApplication.Build(application, conf, args, builder =>
        {
            stop = new GracefulStop(builder.Configuration);
            stop.AddTo(builder.Services);
            NoServer.AddTo(builder.Services, args);
        });
        try
        {
            await ListenAddress.Start(app);
        }
        catch
        {
            await app.DisposeAsync();
            throw;
        }

        stop.Listen();
        foreach (var url in app.Urls)
            await Console.Out.WriteLineAsync($"Listening on {url}");
        if (NoServer.IsUsedBy(app))
            await Console.Out.WriteLineAsync("Running as a worker, with no HTTP port");
        await stop.Serve(app);
    }
}
