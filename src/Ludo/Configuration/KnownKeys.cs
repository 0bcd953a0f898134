namespace Ludo;

/// <summary>The framework's own keys: what a misspelt key is compared with, and what Play's other spellings stand for.</summary>
internal static class KnownKeys
{
    /// <summary>Every key that Ludo or one of its packages reads. Each has a row in docs/settings.md.</summary>
    public static readonly IReadOnlyList<string> All =
    [
        "application.baseUrl",
        "application.defaultCookieDomain",
        "application.lang.cookie",
        "application.langs",
        "application.log",
        "application.logFormat",
        "application.mode",
        "application.name",
        "application.namespace",
        "application.secret",
        "application.secret.previous",
        "application.session.cookie",
        "application.session.httpOnly",
        "application.session.maxAge",
        "application.session.maxSize",
        "application.session.sameSite",
        "application.session.secure",
        "application.statusKey",
        "application.stopDelay",
        "application.stopFile",
        "application.stopTimeout",
        "cache.maxSize",
        "cache.pages",
        "cache.timeout",
        "certificate.file",
        "certificate.key.file",
        "certificate.password",
        "config.file",
        "config.resource",
        "crypto.passwordIterations",
        "csrf.trustedOrigins",
        "date.format",
        "db",
        "db.pass",
        "db.pool.maxSize",
        "db.pool.minSize",
        "db.pool.timeout",
        "db.url",
        "db.user",
        "evolutions.autoApply",
        "evolutions.autoApplyDowns",
        "evolutions.enabled",
        "evolutions.lockTimeout",
        "evolutions.skipApplyDownsOnly",
        "fixtures.initial",
        "http.address",
        "http.allowedHosts",
        "http.cacheControl",
        "http.compression",
        "http.events.heartbeat",
        "http.headers.contentSecurityPolicy",
        "http.headers.frameOptions",
        "http.headers.referrerPolicy",
        "http.headers.strictTransportSecurity",
        "http.maxBodySize",
        "http.maxDepth",
        "http.maxListIndex",
        "http.maxParams",
        "http.nonProxyHosts",
        "http.path",
        "http.port",
        "http.proxyHost",
        "http.proxyPassword",
        "http.proxyPort",
        "http.proxyUser",
        "http.trustedProxies",
        "http.useETag",
        "http.userAgent",
        "https.address",
        "https.port",
        "images.maxFileSize",
        "images.maxPixels",
        "ludo.http.session.cookieName",
        "jobs.checkIn",
        "jobs.pool",
        "jobs.retries",
        "jobs.retryAfter",
        "jobs.stopTimeout",
        "jobs.timeZone",
        "ludo.modules.disabled",
        "ludo.modules.enabled",
        "ludo.tmp",
        "mail.smtp",
        "mail.smtp.ca",
        "mail.smtp.channel",
        "mail.smtp.from",
        "mail.smtp.host",
        "mail.smtp.pass",
        "mail.smtp.port",
        "mail.smtp.timeout",
        "mail.smtp.user",
        "memcached",
        "memcached.host",
        "memcached.password",
        "memcached.user",
        "redis.url",
        "openid.allowPrivateAddresses",
        "signin.maxAge",
        "signin.maxResponseSize",
        "signin.timeout",
        "streams.archive",
        "streams.backlog",
        "streams.idle",
        "test.freshDatabases",
        "upload.maxFileSize",
        "upload.maxRequestSize",
        "websocket.maxMessageSize",
        "websocket.pingInterval",
        "websocket.pingTimeout",
        "ws.maxResponseSize",
        "ws.timeout",
    ];

    /// <summary>Play 2's names, with <c>play.</c> already read as <c>ludo.</c>, and the keys that they set.</summary>
    public static readonly IReadOnlyDictionary<string, string> Aliases = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase)
    {
        ["application.context"] = "http.path",
        ["db.default.pass"] = "db.pass",
        ["db.default.password"] = "db.pass",
        ["db.default.url"] = "db.url",
        ["db.default.user"] = "db.user",
        ["db.default.username"] = "db.user",
        ["db.password"] = "db.pass",
        ["db.username"] = "db.user",
        ["ludo.crypto.secret"] = "application.secret",
        ["ludo.evolutions.autoApply"] = "evolutions.autoApply",
        ["ludo.evolutions.autoApplyDowns"] = "evolutions.autoApplyDowns",
        ["ludo.evolutions.enabled"] = "evolutions.enabled",
        ["ludo.evolutions.skipApplyDownsOnly"] = "evolutions.skipApplyDownsOnly",
        ["ludo.filters.headers.contentSecurityPolicy"] = "http.headers.contentSecurityPolicy",
        ["ludo.filters.headers.frameOptions"] = "http.headers.frameOptions",
        ["ludo.filters.hosts.allowed"] = "http.allowedHosts",
        ["ludo.http.context"] = "http.path",
        ["ludo.http.forwarded.trustedProxies"] = "http.trustedProxies",
        ["ludo.http.secret.key"] = "application.secret",
        ["ludo.http.session.domain"] = "application.defaultCookieDomain",
        ["ludo.http.session.httpOnly"] = "application.session.httpOnly",
        ["ludo.http.session.maxAge"] = "application.session.maxAge",
        ["ludo.http.session.sameSite"] = "application.session.sameSite",
        ["ludo.http.session.secure"] = "application.session.secure",
        ["ludo.i18n.langCookieName"] = "application.lang.cookie",
        ["ludo.i18n.langs"] = "application.langs",
        ["ludo.jobs.pool"] = "jobs.pool",
        ["ludo.server.http.address"] = "http.address",
        ["ludo.server.http.port"] = "http.port",
        ["ludo.server.https.address"] = "https.address",
        ["ludo.server.https.keyStore.password"] = "certificate.password",
        ["ludo.server.https.keyStore.path"] = "certificate.file",
        ["ludo.server.https.port"] = "https.port",
        ["XForwardedSupport"] = "http.trustedProxies",
    };

    /// <summary>The key whose earlier value a key cancels, so that <c>%test.db=mem</c> wins over a plain <c>db.url</c>.</summary>
    public static string? ReplacedBy(string key) => key.ToLowerInvariant().Split('.') is ["db"] or ["db", _] ? ConfKeys.Canonical(key + ".url") : null;

    /// <summary>The framework key that <paramref name="key"/> was probably meant to be, or null if it is right or the application's own.</summary>
    public static string? MeantBy(string key)
    {
        var typed = ConfKeys.Canonical(key);
        if (All.Concat(Aliases.Values).Contains(typed, StringComparer.OrdinalIgnoreCase)) return null;
        var meant = All.Concat(Aliases.Keys).FirstOrDefault(known => IsSlipOf(typed, known));
        return meant is not null && key.StartsWith("play.", StringComparison.OrdinalIgnoreCase) ? "play" + meant["ludo".Length..] : meant;
    }

    // Wrong punctuation, or a slip in just one word. Whole keys are not compared: 'http.host' is near 'http.port', yet no slip.
    private static bool IsSlipOf(string typed, string known)
    {
        if (Math.Abs(typed.Length - known.Length) > 3) return false;
        if (string.Concat(typed.Where(char.IsLetterOrDigit)).Equals(known.Replace(".", ""), StringComparison.OrdinalIgnoreCase)) return true;
        var (typedWords, knownWords) = (typed.Split('.'), known.Split('.'));
        if (typedWords.Length != knownWords.Length) return false;
        var different = Enumerable.Range(0, typedWords.Length).Where(i => !typedWords[i].Equals(knownWords[i], StringComparison.OrdinalIgnoreCase)).ToList();
        return different is [var at] && knownWords[at].Length > 2 && Suggestions.Nearest(typedWords[at], [knownWords[at]]) is not null;
    }
}
