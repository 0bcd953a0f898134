using Ludo;
using Microsoft.AspNetCore.Routing;

namespace Microsoft.AspNetCore.Builder;

/// <summary>Runs Ludo inside an ASP.NET Core application, after the generated <c>builder.AddLudo()</c>.</summary>
public static class LudoApplicationExtensions
{
    /// <summary>Adds the modules' middleware here, and the routes file to the application's endpoints.</summary>
    /// <remarks>The application's own endpoints win over the routes file, and its fallback gets what neither has.</remarks>
    public static WebApplication UseLudo(this WebApplication app)
    {
        ApplicationSetup.Start(app);
        app.Map("/{**path}", static _ => Task.CompletedTask)
            .WithMetadata(RouteTablePolicy.Placeholder, new ExcludeFromDescriptionAttribute())
            .WithDisplayName("conf/routes")
            .WithOrder(int.MaxValue - 1);
        return app;
    }
}
