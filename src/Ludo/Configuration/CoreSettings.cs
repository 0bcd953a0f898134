using Ludo.Configuration;

namespace Ludo;

/// <summary>The conf keys of the core.</summary>
internal static class CoreSettings
{
    public static readonly Setting<TimeSpan> StopDelay = Setting.Duration(
        "application.stopDelay",
        "0s",
        "how long a node serves on after SIGTERM"
    );

    public static readonly Setting<TimeSpan> StopTimeout = Setting
        .Duration("application.stopTimeout", "25s", "how long requests and jobs then have to finish")
        .Positive();

    public static readonly Setting<string?> TimeZone = Setting
        .Text("application.timeZone", "the zone in which times are read and shown, such as `Europe/Berlin`")
        .WithDefaultText("UTC")
        .Must(
            static name => name is null || TimeZones.Find(name) is not null,
            "This machine knows no such time zone. Write an IANA name with its capitals, "
                + "such as Europe/Berlin or UTC, and check that tzdata is installed."
        );

    public static readonly Setting<int> CacheControl = Setting.Number(
        "http.cacheControl",
        3600,
        "seconds for which static files may be cached"
    );

    public static readonly Setting<bool> UseETag = Setting.Flag(
        "http.useETag",
        true,
        "whether static files carry an ETag"
    );

    public static readonly Setting<bool> Compression = Setting.Flag(
        "http.compression",
        false,
        "compresses the text that actions send"
    );

    public static readonly Setting<bool> EnumNames = Setting.Flag(
        "json.enumNames",
        false,
        "writes an enum in JSON as its name, and not its number. 'ludo new' sets it"
    );

    public static readonly Setting<long> MaxBodySize = Setting.Size(
        "http.maxBodySize",
        "30MB",
        "the limit of a form or JSON body"
    );

    public static readonly Setting<int> MaxParams = Setting
        .Number("http.maxParams", 10_000, "the limit of fields in a form")
        .Positive();

    public static readonly Setting<int> MaxListIndex = Setting
        .Number(
            "http.maxListIndex",
            10_000,
            "the limit of a list's index, and of the items of a list, a dictionary or a JSON object"
        )
        .Positive();

    public static readonly Setting<int> MaxJsonValues = Setting
        .Number("http.maxJsonValues", 1_000_000, "the limit of the members and items that are bound from a JSON body")
        .Positive();

    public static readonly Setting<int> MaxDepth = Setting
        .Number("http.maxDepth", 32, "how deep fields and JSON may nest")
        .Must(static value => value is >= 1 and <= 256, "It must be from 1 to 256.");

    public static readonly Setting<long> MaxFileSize = Setting.Size(
        "upload.maxFileSize",
        "1GiB",
        "the limit of one uploaded file"
    );

    public static readonly Setting<long> MaxRequestSize = Setting
        .Size(
            "upload.maxRequestSize",
            "1GiB",
            "the limit of a whole multipart body, for an action that takes an `Upload`"
        )
        .WithDefaultText("upload.maxFileSize and 30MB");

    public static readonly Setting<TimeSpan> SessionMaxAge = Setting
        .Duration("application.session.maxAge", "0s", "how long an unused session lasts")
        .WithDefaultText("until the browser closes, and at most 30d")
        .WithAliases("play.http.session.maxAge");

    public static readonly Setting<bool> SessionSecure = Setting
        .Flag(
            "application.session.secure",
            false,
            "`true` makes the cookies `Secure` always, as does a name that starts with `__Host-` or `__Secure-`"
        )
        .WithDefaultText("on HTTPS")
        .WithAliases("play.http.session.secure");

    public static readonly Setting<bool> SessionHttpOnly = Setting
        .Flag("application.session.httpOnly", true, "hides the cookies from scripts")
        .WithAliases("play.http.session.httpOnly");

    public static readonly Setting<long> SessionMaxSize = Setting.Size(
        "application.session.maxSize",
        "4096",
        "the bytes of one cookie"
    );

    public static readonly Setting<string> FrameOptions = Setting
        .Text("http.headers.frameOptions", "SAMEORIGIN", "the header `X-Frame-Options`")
        .WithAliases("play.filters.headers.frameOptions");

    public static readonly Setting<string> ReferrerPolicy = Setting.Text(
        "http.headers.referrerPolicy",
        "strict-origin-when-cross-origin",
        "the header `Referrer-Policy`"
    );

    public static readonly Setting<string> ContentSecurityPolicy = Setting
        .Text(
            "http.headers.contentSecurityPolicy",
            "",
            "the header `Content-Security-Policy`, which may have `{nonce}`"
        )
        .WithAliases("play.filters.headers.contentSecurityPolicy");

    public static readonly Setting<string> StrictTransportSecurity = Setting.Text(
        "http.headers.strictTransportSecurity",
        "",
        "the header `Strict-Transport-Security`"
    );

    public static readonly Setting<long> MaxMessageSize = Setting
        .Size("websocket.maxMessageSize", "4MiB", "the limit of one WebSocket message, with all its fragments")
        .Must(
            static value => value is > 0 and <= 1 << 29,
            "A message is held in memory. Use a size from 1 byte to 512 MB."
        );

    public static readonly Setting<TimeSpan> PingInterval = Setting
        .Duration("websocket.pingInterval", "30s", "how soon a quiet peer is pinged")
        .Positive();

    public static readonly Setting<TimeSpan> PingTimeout = Setting
        .Duration("websocket.pingTimeout", "30s", "how long it has to answer")
        .Positive();

    public static readonly Setting<TimeSpan> Heartbeat = Setting
        .Duration("http.events.heartbeat", "15s", "how soon quiet server-sent events get a comment")
        .Positive();

    public static readonly Setting<int> StreamArchive = Setting
        .Number("streams.archive", 8192, "events that each event stream keeps")
        .Positive();

    public static readonly Setting<int> StreamBacklog = Setting
        .Number("streams.backlog", 4096, "new events that may wait for one subscriber")
        .Positive();

    public static readonly Setting<TimeSpan> StreamIdle = Setting
        .Duration("streams.idle", "30mn", "how long a stream with no subscriber and no use is kept")
        .Positive();

    public static readonly Setting<long> CacheMaxSize = Setting.Size(
        "cache.maxSize",
        "64MiB",
        "the bound of the cache in memory"
    );

    public static readonly Setting<bool> CachePages = Setting
        .Flag("cache.pages", true, "whether `[CacheFor]` and `#{cache}` keep anything")
        .WithDefaultText("on, but off in dev");

    public static IEnumerable<Setting> All =>
        [
            Setting.Text("application.name", "its name in the status, in telemetry and on a cache server"),
            Setting
                .Text("application.secret", "protects cookies, and is needed in prod")
                .WithDefaultText("made in dev and test")
                .WithAliases("play.crypto.secret", "play.http.secret.key"),
            Setting.List("application.secret.previous", "an older secret, or a list of them, that is still accepted"),
            Setting
                .Text("application.baseUrl", "the start of every absolute link; needed for one made outside a request")
                .WithDefaultText("the request's"),
            Setting.Text("application.mode", "reports `dev`, `test` or `prod`. Setting it changes nothing"),
            StopDelay,
            Setting.Text(
                "application.stopFile",
                "a file whose appearance stops the application as SIGTERM does. It is deleted at the start"
            ),
            StopTimeout,
            Setting.List("ludo.modules.enabled", "modules of libraries to turn on"),
            Setting.List("ludo.modules.disabled", "modules to turn off"),
            Setting.Text("config.file", "outside the file only: another file to read, from the root folder"),
            Setting.Text("config.resource", "outside the file only: another file to read, from `conf/`"),
            Setting
                .Text("http.port", "9000", "0 picks a free port, and `disabled` turns plain HTTP off")
                .WithAliases("play.server.http.port"),
            Setting
                .Text("http.address", "the address to listen on")
                .WithDefaultText("127.0.0.1 in dev, all in prod")
                .WithAliases("play.server.http.address"),
            Setting
                .Text("http.path", "/", "a prefix for every route")
                .WithAliases("application.context", "play.http.context"),
            CacheControl,
            UseETag,
            Compression,
            EnumNames,
            Setting
                .Text("https.port", "where to serve HTTPS, with HTTP/2")
                .WithDefaultText("off")
                .WithAliases("play.server.https.port"),
            Setting
                .Text("https.address", "the address to serve HTTPS on")
                .WithDefaultText("that of http.address")
                .WithAliases("play.server.https.address"),
            Setting
                .Text(
                    "certificate.file",
                    "conf/host.cert",
                    "a PEM file with the certificate and then its chain, or a PFX file"
                )
                .WithAliases("play.server.https.keyStore.path"),
            Setting.Text("certificate.key.file", "conf/host.key", "the PEM key, unless the first file holds it"),
            Setting
                .Text("certificate.password", "for a PFX file or an encrypted key")
                .WithAliases("play.server.https.keyStore.password"),
            MaxBodySize,
            MaxParams,
            MaxListIndex,
            MaxJsonValues,
            MaxDepth,
            MaxFileSize,
            MaxRequestSize,
            Setting.Text("ludo.tmp", "where uploads wait").WithDefaultText("the system's temporary folder"),
            SessionMaxAge,
            Setting.Text(
                "application.session.cookie",
                "LUDO",
                "the start of the names `LUDO_SESSION`, `LUDO_FLASH` and `LUDO_TZ`"
            ),
            Setting.Text("ludo.http.session.cookieName", "the session cookie's name in full, as in Play 2"),
            SessionSecure,
            SessionHttpOnly,
            Setting
                .Text("application.session.sameSite", "lax", "`lax`, `strict` or `none`, which makes them `Secure` too")
                .WithAliases("play.http.session.sameSite"),
            SessionMaxSize,
            Setting
                .Text("application.defaultCookieDomain", "shares the cookies with subdomains")
                .WithAliases("play.http.session.domain"),
            Setting.List(
                "csrf.trustedOrigins",
                "other origins that may post and open sockets, such as `https://app.example.org`"
            ),
            Setting
                .List(
                    "http.trustedProxies",
                    "addresses and ranges whose forwarded headers count. `ALL` trusts whoever connects, for one hop"
                )
                .WithAliases("play.http.forwarded.trustedProxies", "XForwardedSupport"),
            Setting
                .List(
                    "http.allowedHosts",
                    "the names that actions answer to: `example.org`, or `.example.org` with its subdomains"
                )
                .WithDefaultText("any")
                .WithAliases("play.filters.hosts.allowed"),
            FrameOptions,
            ReferrerPolicy,
            ContentSecurityPolicy,
            StrictTransportSecurity,
            Setting
                .List("application.langs", "the languages, of which the first is the default")
                .WithAliases("play.i18n.langs"),
            Setting
                .Text("application.lang.cookie", "LUDO_LANG", "the cookie that `ChangeLang` sets")
                .WithAliases("play.i18n.langCookieName"),
            TimeZone,
            Setting.Text("date.format", "yyyy-MM-dd", "how a date is shown, and one more way in which it may be typed"),
            Setting.Text("date.format.LANG", "the same, for one language"),
            MaxMessageSize,
            PingInterval,
            PingTimeout,
            Heartbeat,
            StreamArchive,
            StreamBacklog,
            StreamIdle,
            CacheMaxSize,
            CachePages,
            Setting.Text("application.log", "INFO", "the level of the log"),
            Setting.Text("application.log.CATEGORY", "the level of one category"),
            Setting.Text("application.logFormat", "text", "`text` or `json`"),
            Setting.Text("application.statusKey", "opens the status in prod"),
        ];
}
