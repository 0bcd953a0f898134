namespace Ludo.Testing;

/// <summary>How a test's application differs from what its files say.</summary>
public sealed class TestOptions
{
    /// <summary>Settings that win over the conf file and the environment.</summary>
    public IDictionary<string, string> Settings { get; } = new Dictionary<string, string>();

    /// <summary>
    /// Bindings that replace the application's own for the same keys. Start each with <see cref="Module.Bind{T}"/>.
    /// </summary>
    public IReadOnlyList<Binding> Bindings { get; init; } = [];

    /// <summary>Fixture files that are loaded into the new database, before any job runs.</summary>
    public IReadOnlyList<string> Fixtures { get; init; } = [];

    /// <summary>What the fake clock shows at the start. By default it is the real time.</summary>
    public DateTimeOffset? Now { get; init; }

    /// <summary>Whether the application runs on the real clock.</summary>
    public bool RealTime { get; init; }

    /// <summary>Whether it also listens on a free port of loopback, for a browser.</summary>
    public bool RealPort { get; init; }

    /// <summary>How long, on the real clock, anything is waited for before the test fails.</summary>
    public Duration Patience { get; init; } = TimeSpan.FromSeconds(60);
}
