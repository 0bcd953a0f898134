namespace Ludo.Auth.Tests;

/// <summary>Gives each test a site of its own that knows the real providers, and a visitor.</summary>
public abstract class SiteTests(RealProviders providers) : IAsyncLifetime
{
    protected RealProviders Providers => providers;

    private protected Site Site { get; private set; } = null!;

    private protected Visitor Ann { get; private set; } = null!;

    public ValueTask InitializeAsync() => Restart();

    public ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        return Site?.DisposeAsync() ?? default;
    }

    /// <summary>Starts over, with some settings changed.</summary>
    protected async ValueTask Restart(params string[] settings)
    {
        if (Site is not null)
            await Site.DisposeAsync();
        Site = await Site.Start([.. providers.Settings, .. settings]);
        Ann = Site.NewVisitor();
    }
}
