using System.Text;
using Microsoft.AspNetCore.Authorization;

namespace Ludo;

/// <summary>Serves one of Ludo's own scripts, whose path changes with its text.</summary>
internal static class ScriptEndpoint
{
    public static Endpoint For(string path, string script)
    {
        var bytes = Encoding.UTF8.GetBytes(script);
        var metadata = new EndpointMetadataCollection(new AllowAnonymousAttribute(), new LudoEndpoint.RouteName(path));
        return new(http => Send(http, bytes), metadata, path);
    }

    private static Task Send(HttpContext http, byte[] script)
    {
        var response = http.Response;
        response.ContentType = "text/javascript; charset=utf-8";
        response.ContentLength = script.Length;
        response.Headers.CacheControl = "public, max-age=31536000, immutable";
        return response.Body.WriteAsync(script, http.RequestAborted).AsTask();
    }
}
