using Ludo;
using Microsoft.AspNetCore.Routing;

namespace Microsoft.AspNetCore.Builder;

/// <summary>Runs Ludo inside an ASP.NET Core application, after the generated <c>builder.AddLudo()</c>.</summary>
public static class LudoApplicationExtensions
{
    /// <summary>Adds the modules' middleware here, and the routes file to the application's endpoints.</summary>
    /// <remarks>
    /// The application's own endpoints win over the routes file, and its fallback gets what neither has.
    /// A program that was started with the name of an <see cref="IProgramCommand"/> runs it here, and exits.
    /// </remarks>
    public static WebApplication UseLudo(this WebApplication app)
    {
        var args = ProgramCommands.CommandFirst(Environment.GetCommandLineArgs()[1..]);
        if (ProgramCommands.Find(app.Services, args) is not null && !ProgramCommands.StartsWorker(app.Services, args))
        {
            var status = ProgramCommands.Run(app.Services, args, Console.Out, Console.Error).GetAwaiter().GetResult();
            app.DisposeAsync().AsTask().GetAwaiter().GetResult();
            Environment.Exit(status);
        }

        TrustedProxies.Use(app);
        ApplicationSetup.Start(app);
        app.Map("/{**path}", static _ => Task.CompletedTask)
            .WithMetadata(RouteTablePolicy.Placeholder, new ExcludeFromDescriptionAttribute())
            .WithDisplayName("conf/routes")
            .WithOrder(int.MaxValue - 1);
        return app;
    }
}
