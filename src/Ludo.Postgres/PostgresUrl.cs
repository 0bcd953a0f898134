using System.Text.RegularExpressions;
using Ludo.Data;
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
                ReadUrl(ServerUrl.Parse(settings.Url[scheme.Length..]), options, settings);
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

        // The session's zone decides what a time without an offset means, in a script or in a column of that kind.
        if (options.Options?.Contains("timezone", StringComparison.OrdinalIgnoreCase) != true)
            options.Timezone ??= "UTC";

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

    private static void ReadUrl(ServerUrl url, NpgsqlConnectionStringBuilder options, DatabaseSettings settings)
    {
        options.Username = url.User;
        options.Password = url.Password;
        options.Host = url.Host;
        options.Database = url.Database;
        if (url.Port is { } port)
            options.Port = port;

        foreach (var (index, (name, value)) in url.Parameters.Index())
        {
            if (value is not null && TrySetParameter(options, name.Replace("_", ""), value))
                continue;
            throw settings.Invalid(
                $"Its parameter number {index + 1} is not one that Npgsql has. "
                    + "Remove it, or write a connection string."
            );
        }

        VerifyAsLibpqDoes(options, settings);
    }

    // Npgsql ignores a root certificate unless the mode says to verify, and takes "system" for a file's name.
    private static void VerifyAsLibpqDoes(NpgsqlConnectionStringBuilder options, DatabaseSettings settings)
    {
        if (options.RootCertificate == "system")
        {
            if (options.ShouldSerialize("SSL Mode") && options.SslMode != SslMode.VerifyFull)
                throw settings.Invalid(
                    "With sslrootcert=system, anyone can get a certificate. Use sslmode=verify-full."
                );
            options.RootCertificate = null;
            options.SslMode = SslMode.VerifyFull;
        }
        else if (options is { SslMode: SslMode.Require, RootCertificate.Length: > 0 })
        {
            options.SslMode = SslMode.VerifyCA;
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
        var pool = settings.ReadPool(
            options.ShouldSerialize("Maximum Pool Size") ? options.MaxPoolSize : null,
            options.MinPoolSize,
            TimeSpan.FromSeconds(options.Timeout)
        );
        options.MaxPoolSize = pool.MaxSize;
        options.MinPoolSize = pool.MinSize;
        options.Timeout = (int)Math.Min(Math.Ceiling(pool.Timeout.TotalSeconds), 1024);
    }

    [GeneratedRegex("^(jdbc:)?postgres(ql)?:", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Scheme();

    [GeneratedRegex(@"(^|;)\s*(Host|Server)\s*=", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex HostKeyword();
}
