namespace Ludo.Controls.Tests;

/// <summary>
/// The Tracker application on one database, shared by the tests of a class. Each test joins a team of its own.
/// </summary>
public abstract class TrackerSite(IDatabaseServer? server) : Site(server)
{
    private static readonly Lazy<CompiledApp> Tracker = new(() =>
        AppFolder.Read("tests/Tracker", "tests/Ludo.Controls.Tests/Apps/Kennel").Compile()
    );

    private RunningApp? running;
    private int teams;

    protected override CompiledApp App => Tracker.Value;

    public async Task<RunningApp> Running() => running ??= await StartWithModel();

    public int NewTeam() => ++teams;

    public override async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        if (running is not null)
            await running.DisposeAsync();
        await base.DisposeAsync();
    }

    public sealed class Sqlite() : TrackerSite(null);

    public sealed class Postgres(PostgresServer server) : TrackerSite(server);

    public sealed class MariaDb(MariaDbServer server) : TrackerSite(server);
}
