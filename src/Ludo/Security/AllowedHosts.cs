using Microsoft.Extensions.Configuration;

namespace Ludo;

/// <summary>The host names that the application accepts. With none listed, it accepts any.</summary>
internal sealed class AllowedHosts(IConfiguration config)
{
    private const string Key = "http.allowedHosts";

    private readonly HostString[] hosts =
        config.GetList(Key) is var listed && listed.Any(host => host is "*" or ".")
            ? []
            : [.. listed.Select(host => Read(config, host))];

    public static IResult Refusal { get; } =
        new ErrorResult(
            StatusCodes.Status400BadRequest,
            $"This application does not answer to that host name. See {Key}."
        );

    public bool Allows(HttpRequest request) => hosts.Length == 0 || Allows(request.Host);

    /// <summary>
    /// The request's host, or the first allowed one in place of a forged one. An error page can be rendered for any.
    /// </summary>
    public HostString HostOf(HttpRequest request) =>
        Allows(request) ? request.Host : new HostString(hosts[0].Value!.TrimStart('.'));

    private static HostString Read(IConfiguration config, string text)
    {
        var host = new HostString(text.TrimStart('*'));
        var name = host.Host.TrimStart('.');
        var isHostName = !text.Contains('/') && Uri.CheckHostName(name) != UriHostNameType.Unknown;
        if (!isHostName || !HostNames.HasAsciiForm(name))
            throw config.Invalid(
                Key,
                $"'{text}' is not a host name. "
                    + "Write it without a scheme: example.org, or .example.org with its subdomains."
            );

        var hasSubdomains = host.Host.StartsWith('.');
        var ascii = hasSubdomains ? "." + new HostString(host.Value![1..]).ToUriComponent() : host.ToUriComponent();
        return new HostString(ascii);
    }

    private bool Allows(HostString asked)
    {
        var name = "." + new HostString(asked.ToUriComponent()).Host.TrimEnd('.');
        foreach (var host in hosts)
        {
            var isNamed = host.Host.StartsWith('.')
                ? name.EndsWith(host.Host, StringComparison.OrdinalIgnoreCase)
                : name.AsSpan(1).Equals(host.Host, StringComparison.OrdinalIgnoreCase);
            if (isNamed && (host.Port is null || host.Port == asked.Port))
                return true;
        }

        return false;
    }
}
