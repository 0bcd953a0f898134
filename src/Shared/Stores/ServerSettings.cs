using Ludo.Configuration;

namespace Ludo;

/// <summary>The conf keys of every store on a server.</summary>
internal static class ServerSettings
{
    public static readonly Setting<TimeSpan> Timeout = Setting
        .Duration("cache.timeout", "1s", "how long a server may be silent before it counts as down")
        .Must(
            static value => value is { TotalMilliseconds: >= 10, TotalHours: <= 1 },
            "It must be from 10ms to 1h. The default is 1s."
        );

    public static IEnumerable<Setting> All =>
        [
            Timeout,
            Setting
                .Text(
                    "application.namespace",
                    "keeps this application's keys and streams apart from others' on one server"
                )
                .WithDefaultText("its name"),
        ];
}
