using Xunit;

namespace Ludo.TestKit;

/// <summary>One application that all the tests of a class share, as <c>IClassFixture</c>.</summary>
public abstract class AppFixture(AppFiles files, StartOptions? options = null) : IAsyncLifetime
{
    public RunningApp App { get; private set; } = null!;

    public async ValueTask InitializeAsync() => App = await files.Start(options);

    public ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        return App?.DisposeAsync() ?? default;
    }
}
