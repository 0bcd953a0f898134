using System.Globalization;
using System.Text.RegularExpressions;
using Ludo.Data;
using Ludo.Data.Dialects;
using MySqlConnector;

namespace Ludo.MySql;

/// <summary>Turns a MySQL, MariaDB or JDBC URL, and the settings beside it, into MySqlConnector's options.</summary>
/// <remarks>No error quotes any part that could be a password.</remarks>
internal static partial class MySqlUrl
{
    private const string ExpectedFormat =
        "Write mysql://USER:PASSWORD@HOST:PORT/DATABASE, with any special character of the password percent-encoded.";

    // These tune other drivers. This one always speaks utf8mb4 and UTC, and replaces a broken connection.
    private static readonly HashSet<string> Ignored =
    [
        "autoreconnect",
        "cacheprepstmts",
        "characterencoding",
        "charactersetresults",
        "charset",
        "connectioncollation",
        "connectiontimezone",
        "prepstmtcachesize",
        "prepstmtcachesqllimit",
        "reconnect",
        "rewritebatchedstatements",
        "servertimezone",
        "usejdbccomplianttimezoneshift",
        "uselegacydatetimecode",
        "useserverprepstmts",
        "useunicode",
    ];

    public static bool Recognizes(string url) => Scheme().IsMatch(url);

    public static MySqlConnectionStringBuilder Read(DatabaseSettings settings)
    {
        var options = new MySqlConnectionStringBuilder();
        try
        {
            ReadUrl(options, settings);
        }
        catch (Exception failure) when (failure is ArgumentException or FormatException or OverflowException)
        {
            throw settings.Invalid(
                $"It is not a MySQL URL, or one of its parameters has a wrong value. {ExpectedFormat}"
            );
        }

        if (options.Database.Length == 0)
            throw settings.Invalid($"It names no database. {ExpectedFormat}");
        if (options.UserID.Length == 0)
            options.UserID = settings.GetValue("user", "username");
        if (options.Password.Length == 0)
            options.Password = settings.GetValue("pass", "password");
        ReadPool(options, settings);

        // EF Core's provider needs these two, and would otherwise get a pool of its own by adding them.
        options.AllowUserVariables = true;
        options.UseAffectedRows = false;
        return options;
    }

    private static void ReadUrl(MySqlConnectionStringBuilder options, DatabaseSettings settings)
    {
        var scheme = Scheme().Match(settings.Url);
        var url = ServerUrl.Parse(ExpandShortForm(settings.Url[scheme.Length..]));
        options.UserID = url.User;
        options.Password = url.Password;
        options.Database = url.Database;
        ReadHosts(url, options, settings);

        var isJdbc = scheme.Groups["jdbc"].Success;
        Dictionary<string, string> sslFlags = [];
        foreach (var (index, (spelling, value)) in url.Parameters.Index())
        {
            var name = spelling.Replace("_", "").Replace("-", "").ToLowerInvariant();
            if (value is not null && name is "ssl" or "usessl" or "requiressl" or "verifyservercertificate")
                sslFlags[name] = value;
            else if (value is null || !TrySetParameter(options, name, value, isJdbc))
                throw settings.Invalid(
                    $"Its parameter number {index + 1} is not one that MySqlConnector has. Remove it."
                );
        }

        if (!options.ContainsKey("SslMode"))
            options.SslMode = InferSslMode(options, sslFlags);
    }

    // Play 1 writes a local database as mysql:USER:PASSWORD@NAME.
    private static string ExpandShortForm(string rest)
    {
        var at = rest.LastIndexOf('@');
        return rest.StartsWith("//", StringComparison.Ordinal) || at < 0 ? rest : $"//{rest[..at]}@/{rest[(at + 1)..]}";
    }

    // The driver takes several hosts, but only one port.
    private static void ReadHosts(ServerUrl url, MySqlConnectionStringBuilder options, DatabaseSettings settings)
    {
        options.Server = url.Host;
        if (url.Port is { } port)
            options.Port = port;
        if (url.Host.Contains(',') && url.Host.Contains(':'))
            throw settings.Invalid("Several hosts must share a port. Write them as HOST,HOST/DATABASE?port=PORT.");
    }

    private static bool TrySetParameter(MySqlConnectionStringBuilder options, string name, string value, bool isJdbc)
    {
        switch (name)
        {
            case "user":
                options.UserID = value;
                return true;
            case "socket":
                options.Server = value;
                options.ConnectionProtocol = MySqlConnectionProtocol.UnixSocket;
                return true;
            case "sslmode":
                options.SslMode = ParseSslMode(value);
                return true;
            case "connecttimeout":
                options.ConnectionTimeout = Seconds(value, isJdbc);
                return true;
            case "sockettimeout":
                options.DefaultCommandTimeout = Seconds(value, isJdbc);
                return true;
            case "zerodatetimebehavior":
                options.ConvertZeroDateTime = !value.Equals("exception", StringComparison.OrdinalIgnoreCase);
                return true;
            default:
                return Ignored.Contains(name) || TrySetOption(options, name, value);
        }
    }

    // The builder's properties are named as its options are.
    private static bool TrySetOption(MySqlConnectionStringBuilder options, string name, string value)
    {
        var isOption =
            name != "connectionstring"
            && typeof(MySqlConnectionStringBuilder)
                .GetProperties()
                .Any(property =>
                    property.DeclaringType == typeof(MySqlConnectionStringBuilder)
                    && property.GetIndexParameters().Length == 0
                    && property.Name.Equals(name, StringComparison.OrdinalIgnoreCase)
                );
        if (isOption)
            options[name] = value;
        return isOption;
    }

    // JDBC counts milliseconds.
    private static uint Seconds(string value, bool isJdbc)
    {
        var number = uint.Parse(value, CultureInfo.InvariantCulture);
        return isJdbc ? (uint)Math.Ceiling(number / 1000.0) : number;
    }

    // The words of MySQL's clients, of MariaDB's, and of the driver.
    private static MySqlSslMode ParseSslMode(string value) =>
        value.Replace("_", "").Replace("-", "").ToLowerInvariant() switch
        {
            "disabled" or "disable" or "none" => MySqlSslMode.None,
            "preferred" => MySqlSslMode.Preferred,
            "required" or "require" or "trust" => MySqlSslMode.Required,
            "verifyca" => MySqlSslMode.VerifyCA,
            "verifyidentity" or "verifyfull" => MySqlSslMode.VerifyFull,
            _ => throw new FormatException(),
        };

    // As in MySQL's client, naming a certificate authority asks for the server's certificate to be checked.
    private static MySqlSslMode InferSslMode(MySqlConnectionStringBuilder options, Dictionary<string, string> flags)
    {
        bool? Flag(string name) => flags.TryGetValue(name, out var value) ? bool.Parse(value) : null;

        var usesSsl = Flag("usessl") ?? Flag("ssl");
        if (usesSsl == false)
            return MySqlSslMode.None;
        if (Flag("verifyservercertificate") ?? options.SslCa.Length > 0)
            return MySqlSslMode.VerifyCA;
        return usesSsl == true || Flag("requiressl") == true ? MySqlSslMode.Required : MySqlSslMode.Preferred;
    }

    private static void ReadPool(MySqlConnectionStringBuilder options, DatabaseSettings settings)
    {
        var pool = settings.ReadPool(
            options.ContainsKey("MaximumPoolSize") ? (int)options.MaximumPoolSize : null,
            (int)options.MinimumPoolSize,
            TimeSpan.FromSeconds(options.ConnectionTimeout)
        );
        options.MaximumPoolSize = (uint)pool.MaxSize;
        options.MinimumPoolSize = (uint)pool.MinSize;
        options.ConnectionTimeout = (uint)Math.Ceiling(pool.Timeout.TotalSeconds);
    }

    [GeneratedRegex("^(?<jdbc>jdbc:)?(mysql|mariadb):", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Scheme();
}
