using System.Text.RegularExpressions;
using Ludo.Data.Dialects;
using Npgsql;

namespace Ludo.Postgres;

/// <summary>Turns a libpq or JDBC URL, and the settings beside it, into Npgsql's options.</summary>
/// <remarks>No error quotes any part that could be a password.</remarks>
internal static partial class PostgresUrl
{
    private const string ExpectedFormat =
        "Write postgres://USER:PASSWORD@HOST:PORT/DATABASE, "
        + "with any special character of the password percent-encoded.";

    // The parameters whose names in Npgsql differ by more than case and punctuation.
    private static readonly Dictionary<string, string> Keywords = new(StringComparer.OrdinalIgnoreCase)
    {
        ["connecttimeout"] = "Timeout",
        ["currentschema"] = "Search Path",
        ["dbname"] = "Database",
        ["gssencmode"] = "GSS Encryption Mode",
        ["sockettimeout"] = "Command Timeout",
        ["sslcert"] = "SSL Certificate",
        ["sslrootcert"] = "Root Certificate",
        ["targetsessionattrs"] = "Target Session Attributes",
        ["user"] = "Username",
    };

    public static bool Recognizes(string url) => Scheme().IsMatch(url) || HostKeyword().IsMatch(url);

    public static NpgsqlConnectionStringBuilder Read(DatabaseSettings settings)
    {
        var options = new NpgsqlConnectionStringBuilder();
        try
        {
            if (Scheme().Match(settings.Url) is { Success: true } scheme)
                ReadUrl(settings.Url[scheme.Length..], options, settings);
            else
                options.ConnectionString = settings.Url;
        }
        catch (Exception failure)
            when (failure is ArgumentException or FormatException or OverflowException or KeyNotFoundException)
        {
            throw settings.Invalid(
                $"It is neither a PostgreSQL URL nor a connection string that Npgsql reads. {ExpectedFormat}"
            );
        }

        options.Username ??= settings.GetValue("user", "username");
        options.Password ??= settings.GetValue("pass", "password");
        ReadPool(options, settings);

        // Npgsql's default tries Kerberos first, and prints an error on a machine that lacks its library.
        if (!options.ShouldSerialize("GSS Encryption Mode"))
            options.GssEncryptionMode = GssEncryptionMode.Disable;
        Check(options, settings);
        return options;
    }

    // Npgsql finds options that do not go together only when it makes a connection.
    private static void Check(NpgsqlConnectionStringBuilder options, DatabaseSettings settings)
    {
        if (string.IsNullOrWhiteSpace(options.Host))
            throw settings.Invalid($"It names no host. {ExpectedFormat}");
        try
        {
            new NpgsqlConnection(options.ToString()).Dispose();
        }
        catch (Exception failure) when (failure is ArgumentException or NotSupportedException)
        {
            throw settings.Invalid($"Npgsql rejects its options: {failure.Message.TrimEnd('.')}.");
        }
    }

    private static void ReadUrl(string rest, NpgsqlConnectionStringBuilder options, DatabaseSettings settings)
    {
        // System.Uri would refuse several hosts, and a password that was pasted with its @, / or # as they are.
        var query = Query().Match(rest);
        var place = query.Success ? rest[..query.Index] : rest.TrimEnd('?');
        var authority = "";
        var database = place;
        if (place is ['/', '/', .. var inside])
        {
            var at = inside.LastIndexOf('@');
            var credentials = at < 0 ? [] : inside[..at].Split(':', 2);
            if (credentials is [{ Length: > 0 } user, ..])
                options.Username = Uri.UnescapeDataString(user);
            if (credentials is [_, var password])
                options.Password = Uri.UnescapeDataString(password);
            var hostsAndName = inside[(at + 1)..].Split('/', 2);
            authority = hostsAndName[0];
            database = hostsAndName.ElementAtOrDefault(1) ?? "";
        }

        if (!authority.Split(',').All(host => HostAndPort().IsMatch(host)) || database.AsSpan().ContainsAny("@=;"))
            throw new FormatException();
        var single = HostAndPort().Match(authority);
        var hosts = single.Success ? single.Groups["host"].Value.Trim('[', ']') : authority;
        options.Host = hosts.Length > 0 ? Uri.UnescapeDataString(hosts) : "localhost";
        if (single.Groups["port"].Success)
            options.Port = ushort.Parse(single.Groups["port"].Value, System.Globalization.CultureInfo.InvariantCulture);
        if (database.Length > 0)
            options.Database = Uri.UnescapeDataString(database);
        if (!query.Success)
            return;

        foreach (
            var (index, parameter) in rest[(query.Index + 1)..]
                .Split('&', StringSplitOptions.RemoveEmptyEntries)
                .Index()
        )
        {
            if (
                parameter.Split('=', 2) is [var name, var value]
                && TrySetParameter(options, name.Replace("_", ""), Uri.UnescapeDataString(value))
            )
                continue;
            throw settings.Invalid(
                $"Its parameter number {index + 1} is not one that Npgsql has. "
                    + "Remove it, or write a connection string."
            );
        }
    }

    private static bool TrySetParameter(NpgsqlConnectionStringBuilder options, string name, string value)
    {
        // JDBC's ssl=true checks the server's certificate and name.
        if (name.Equals("ssl", StringComparison.OrdinalIgnoreCase))
        {
            if (bool.Parse(value) && !options.ShouldSerialize("SSL Mode"))
                options.SslMode = SslMode.VerifyFull;
            return true;
        }

        var keyword = Keywords.GetValueOrDefault(name, name);
        if (!options.ContainsKey(keyword))
            return false;
        options[keyword] = name.Equals("sslmode", StringComparison.OrdinalIgnoreCase) ? value.Replace("-", "") : value;
        return true;
    }

    private static void ReadPool(NpgsqlConnectionStringBuilder options, DatabaseSettings settings)
    {
        var config = settings.Config;
        var maxKey = settings.GetKey("pool.maxSize", "hikaricp.maximumPoolSize");
        var minKey = settings.GetKey("pool.minSize", "hikaricp.minimumIdle");
        var max = config.GetNumber(
            maxKey,
            options.ShouldSerialize("Maximum Pool Size") ? options.MaxPoolSize : PostgresSettings.MaxPoolSize.Default
        );
        var min = config.GetNumber(minKey, options.MinPoolSize);
        if (max < 1)
            throw config.Invalid(maxKey, "A pool needs a connection. Write 1 or more.");
        if (min < 0 || min > max)
            throw config.Invalid(minKey, $"Write a number from 0 to the pool's largest size, {max}.");
        var timeout = config.GetDuration(
            settings.GetKey("pool.timeout"),
            TimeSpan.FromSeconds(options.Timeout),
            bareUnit: "ms"
        );
        options.MaxPoolSize = max;
        options.MinPoolSize = min;
        options.Timeout = (int)Math.Min(Math.Ceiling(timeout.TotalSeconds), 1024);
    }

    [GeneratedRegex("^(jdbc:)?postgres(ql)?:", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Scheme();

    [GeneratedRegex(@"(^|;)\s*(Host|Server)\s*=", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex HostKeyword();

    [GeneratedRegex(@"\?\w+=")]
    private static partial Regex Query();

    [GeneratedRegex(@"^(?<host>\[[0-9a-fA-F:.]+\]|[\w.%-]*)(:(?<port>[0-9]{1,5}))?$")]
    private static partial Regex HostAndPort();
}
