using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.Configuration;
using StackExchange.Redis;

namespace Ludo.Redis;

/// <summary>
/// Turns <c>redis.url</c> into the client's options. No error quotes it, since it may hold a password.
/// </summary>
internal static partial class RedisUrl
{
    private const string Key = "redis.url";
    private const string FormatHint =
        "Write redis://USER:PASSWORD@HOST:PORT/DATABASE, or rediss:// for TLS, "
        + "with special characters of the password percent-encoded.";

    public static ConfigurationOptions Read(IConfiguration config)
    {
        var urls = OneForEachHost(config[Key]!.Trim()).Select(text => Parse(config, text)).ToList();
        var url = urls[0];
        var options = ParseQueryOptions(config, url.Query);
        foreach (var server in urls.DistinctBy(item => item.Authority))
            options.EndPoints.Add(server.IdnHost, server.Port < 0 ? 6379 : server.Port);
        options.DefaultDatabase = DatabaseOf(url);
        if (url.Scheme == "rediss")
        {
            options.Ssl = true;

            // With several hosts, each is checked against its own name.
            if (urls.Count == 1)
                options.SslHost ??= url.IdnHost;
        }

        if (url.UserInfo.Length > 0)
        {
            var credentials = Array.ConvertAll(url.UserInfo.Split(':', 2), Uri.UnescapeDataString);
            options.User = credentials is [[_, ..] user, _] ? user : null;
            options.Password = credentials[^1];
        }

        return options;
    }

    // Sentinels, or the nodes of a cluster, are separated by commas.
    private static IEnumerable<string> OneForEachHost(string text)
    {
        var parts = UrlParts().Match(text);
        if (!parts.Success)
            return [text];
        var hosts = parts.Groups["hosts"].Value.Split(',', StringSplitOptions.TrimEntries);
        return hosts.Select(host => parts.Groups["before"].Value + host + parts.Groups["after"].Value);
    }

    private static Uri Parse(IConfiguration config, string text)
    {
        var isValid =
            Uri.TryCreate(text, UriKind.Absolute, out var url)
            && url is { Scheme: "redis" or "rediss", Host: not "", Fragment: "" }
            && DatabaseOf(url) is not null;
        return isValid ? url! : throw config.Invalid(Key, $"It is not a Redis URL. {FormatHint}");
    }

    private static int? DatabaseOf(Uri url)
    {
        var path = url.AbsolutePath.Trim('/');
        if (path.Length == 0)
            return 0;
        return int.TryParse(path, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;
    }

    [GeneratedRegex("^(?<before>[^/]*//([^/?#]*@)?)(?<hosts>[^/?#]*)(?<after>.*)$")]
    private static partial Regex UrlParts();

    // The query holds StackExchange.Redis's own options, such as serviceName for Sentinel.
    private static ConfigurationOptions ParseQueryOptions(IConfiguration config, string query)
    {
        try
        {
            var extras = QueryHelpers.ParseQuery(query).Select(pair => $"{pair.Key}={pair.Value}");
            return ConfigurationOptions.Parse(
                string.Join(',', extras.Prepend("connectRetry=1,connectTimeout=2000,keepAlive=10"))
            );
        }
        catch (ArgumentException)
        {
            throw config.Invalid(
                Key,
                "What follows its '?' must be options of StackExchange.Redis, as in ?connectTimeout=5000."
            );
        }
    }
}
