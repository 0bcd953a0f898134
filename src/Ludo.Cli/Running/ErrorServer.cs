using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Configuration;

namespace Ludo.Cli;

/// <summary>Answers in the place of an application that cannot run, so that the browser says why.</summary>
internal static class ErrorServer
{
    /// <exception cref="IOException">Another program has the application's address.</exception>
    public static async Task<WebApplication> Start(IConfigurationSource conf, LudoEnvironment environment, string report)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore();
        builder.Configuration.AddEnvironmentVariables("ASPNETCORE_").Add(conf);
        ListenAddress.Apply(builder, environment);

        var server = builder.Build();
        server.Run(http =>
        {
            http.Response.StatusCode = StatusCodes.Status500InternalServerError;
            http.Response.ContentType = "text/plain; charset=utf-8";
            http.Response.Headers.XContentTypeOptions = "nosniff";
            return http.Response.WriteAsync(report);
        });

        try
        {
            await server.StartAsync();
            return server;
        }
        catch
        {
            await server.DisposeAsync();
            throw;
        }
    }
}
