using Microsoft.Extensions.Configuration;

namespace Ludo;

/// <summary>The bounds on every stream.</summary>
/// <param name="Archive">How many events are kept for readers that resume.</param>
/// <param name="Backlog">How many new events may wait for one subscriber.</param>
/// <param name="Idle">How long a stream that nobody uses is kept.</param>
public sealed record StreamLimits(int Archive, int Backlog, TimeSpan Idle)
{
    // The archive is larger than the backlog, so that a subscriber that was dropped can still resume.
    internal static StreamLimits From(IConfiguration config) =>
        new(
            CoreSettings.StreamArchive.Read(config),
            CoreSettings.StreamBacklog.Read(config),
            CoreSettings.StreamIdle.Read(config)
        );
}
