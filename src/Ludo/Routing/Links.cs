using Microsoft.Extensions.Configuration;

namespace Ludo;

/// <summary>Turns a <see cref="Call"/> into the URL that a browser is given.</summary>
internal sealed class Links(IConfiguration config)
{
    private readonly Uri? baseUrl = Uri.TryCreate(config["application.baseUrl"], UriKind.Absolute, out var url) ? url : null;

    /// <summary>The shortest URL that works from a page of this application.</summary>
    public string Relative(Call call, HttpRequest? request) =>
        call.IsSecure || (call.Host is not null && !call.Host.Equals(request?.Host.Host, StringComparison.OrdinalIgnoreCase))
            ? Absolute(call, request)
            : request?.PathBase.ToUriComponent() + call.Url;

    /// <summary>The URL with scheme and host.</summary>
    public string Absolute(Call call, HttpRequest? request) =>
        (baseUrl?.GetLeftPart(UriPartial.Authority) ?? $"{request?.Scheme}://{request?.Host}") + call.Url;
}
