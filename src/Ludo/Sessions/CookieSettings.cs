using Microsoft.Extensions.Configuration;

namespace Ludo;

/// <summary>The cookies of the session, the flash, the language and the time zone, as conf describes them.</summary>
internal sealed class CookieSettings
{
    public const string MaxSizeKey = "application.session.maxSize";
    private const string DomainKey = "application.defaultCookieDomain";

    public CookieSettings(IConfiguration config, SecretBox box)
    {
        var sameSite = config["application.session.sameSite"]?.ToLowerInvariant() switch
        {
            null or "" or "lax" => "Lax",
            "strict" => "Strict",
            "none" => "None",
            _ => throw config.Invalid("application.session.sameSite", "Write lax, strict or none."),
        };
        var domain = ReadToken(config, DomainKey) is { } name ? "; Domain=" + name : "";
        var attributes =
            $"{domain}; SameSite={sameSite}{(CoreSettings.SessionHttpOnly.Read(config) ? "; HttpOnly" : "")}";

        // Browsers drop a SameSite=None cookie that is not Secure.
        var isSecure = CoreSettings.SessionSecure.Read(config) || sameSite == "None";
        var maxAge = CoreSettings.SessionMaxAge.Read(config);
        var prefix = ReadToken(config, "application.session.cookie") ?? "LUDO";

        Box = box;
        Prefix = prefix;
        Domain = domain;
        Session = Describe(
            ReadToken(config, "ludo.http.session.cookieName") ?? prefix + "_SESSION",
            attributes,
            maxAge > TimeSpan.Zero ? maxAge : null
        );
        Flash = Describe(prefix + "_FLASH", attributes, null);
        Language = Describe(
            ReadToken(config, "application.lang.cookie") ?? "LUDO_LANG",
            $"{domain}; SameSite={sameSite}",
            TimeSpan.FromDays(365)
        );
        TimeZone = Describe(prefix + "_TZ", $"{domain}; SameSite={sameSite}", TimeSpan.FromDays(365));
        MaxSize = CoreSettings.SessionMaxSize.Read(config);

        // They also drop one that breaks the promise of its name's prefix.
        Cookie Describe(string cookie, string tail, TimeSpan? age)
        {
            var isHostOnly = Cookie.IsHostOnly(cookie);
            if (isHostOnly && domain.Length > 0)
                throw config.Invalid(
                    DomainKey,
                    $"Browsers refuse a cookie named {cookie} that has a domain. "
                        + "Remove it, or start the name with __Secure-."
                );

            var mustBeSecure = isHostOnly || cookie.StartsWith("__Secure-", StringComparison.OrdinalIgnoreCase);
            return new Cookie(cookie, tail, age, isSecure || mustBeSecure);
        }
    }

    /// <summary>What the names of the application's cookies start with.</summary>
    public string Prefix { get; }

    /// <summary>Their Domain attribute, with its separator; empty if they have none.</summary>
    public string Domain { get; }

    public SecretBox Box { get; }

    public Cookie Session { get; }

    public Cookie Flash { get; }

    public Cookie Language { get; }

    public Cookie TimeZone { get; }

    public long MaxSize { get; }

    /// <summary>
    /// How long after it was written the server accepts a session. A browser that is never closed does not keep one for
    /// ever.
    /// </summary>
    public TimeSpan Lifetime => Session.MaxAge ?? TimeSpan.FromDays(30);

    private static string? ReadToken(IConfiguration config, string key) =>
        config[key] switch
        {
            null or "" => null,
            var text when text.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '-' or '.') => text,
            var text => throw config.Invalid(
                key,
                $"'{text}' is not allowed in a cookie. Use letters, digits, dots, dashes and underscores."
            ),
        };
}
