using System.Globalization;
using System.Text.RegularExpressions;

namespace Ludo.Data;

/// <summary>What follows the scheme in a database's URL: <c>//USER:PASSWORD@HOST:PORT/NAME?KEY=VALUE</c>.</summary>
/// <remarks>System.Uri would refuse several hosts, and a password pasted with its @, / or # as they are.</remarks>
internal sealed partial class ServerUrl
{
    private ServerUrl() { }

    public string? User { get; private set; }

    public string? Password { get; private set; }

    /// <summary>One host, or several with their ports and commas between them.</summary>
    public string Host { get; private set; } = "localhost";

    public ushort? Port { get; private set; }

    public string? Database { get; private set; }

    /// <summary>The parameters of the query, in order. One with no equals sign has no value.</summary>
    public List<(string Name, string? Value)> Parameters { get; } = [];

    /// <param name="text">The URL without its scheme. With no <c>//</c>, it is only the database's name.</param>
    /// <exception cref="FormatException">It is not such a URL.</exception>
    /// <exception cref="OverflowException">Its port is too high.</exception>
    public static ServerUrl Parse(string text)
    {
        var url = new ServerUrl();
        var query = Query().Match(text);
        var place = query.Success ? text[..query.Index] : text.TrimEnd('?');
        var database = place;
        if (place is ['/', '/', .. var inside])
        {
            var at = inside.LastIndexOf('@');
            if (at >= 0)
                url.ReadCredentials(inside[..at]);
            var hostsAndName = inside[(at + 1)..].Split('/', 2);
            url.ReadHosts(hostsAndName[0]);
            database = hostsAndName.ElementAtOrDefault(1) ?? "";
        }

        if (database.AsSpan().ContainsAny("@=;"))
            throw new FormatException();
        if (database.Length > 0)
            url.Database = Uri.UnescapeDataString(database);
        if (query.Success)
            url.ReadParameters(text[(query.Index + 1)..]);
        return url;
    }

    private void ReadCredentials(string text)
    {
        var parts = text.Split(':', 2);
        if (parts[0].Length > 0)
            User = Uri.UnescapeDataString(parts[0]);
        if (parts is [_, var password])
            Password = Uri.UnescapeDataString(password);
    }

    private void ReadHosts(string text)
    {
        if (!text.Split(',').All(host => HostAndPort().IsMatch(host)))
            throw new FormatException();

        var single = HostAndPort().Match(text);
        var hosts = single.Success ? single.Groups["host"].Value.Trim('[', ']') : text;
        if (hosts.Length > 0)
            Host = Uri.UnescapeDataString(hosts);
        if (single.Groups["port"].Success)
            Port = ushort.Parse(single.Groups["port"].Value, CultureInfo.InvariantCulture);
    }

    private void ReadParameters(string query)
    {
        foreach (var parameter in query.Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            var parts = parameter.Split('=', 2);
            Parameters.Add((parts[0], parts is [_, var value] ? Uri.UnescapeDataString(value) : null));
        }
    }

    [GeneratedRegex(@"\?[\w-]+=")]
    private static partial Regex Query();

    [GeneratedRegex(@"^(?<host>\[[0-9a-fA-F:.]+\]|[\w.%-]*)(:(?<port>[0-9]{1,5}))?$")]
    private static partial Regex HostAndPort();
}
