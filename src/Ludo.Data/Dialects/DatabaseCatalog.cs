using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Data.Dialects;

/// <summary>A service that gives a package the application's databases, with their dialects and locks.</summary>
/// <remarks>An application that only needs a connection uses <see cref="IDatabases"/>.</remarks>
public sealed class DatabaseCatalog
{
    private readonly IServiceProvider services;
    private readonly Databases databases;

    internal DatabaseCatalog(IServiceProvider services)
    {
        this.services = services;
        databases = services.GetRequiredService<Databases>();
    }

    /// <summary>The databases that the conf sets up.</summary>
    public IReadOnlyList<Database> All => databases.All;

    /// <summary>The database with a name, or null if the conf does not set it up.</summary>
    public Database? Find(string name = Databases.Default) => databases.Find(name);

    /// <summary>Completes when the evolutions have been applied and the initial fixtures loaded.</summary>
    /// <remarks>That happens before the server starts, except in dev, where it may wait for approval.</remarks>
    public Task WhenReady(CancellationToken cancellationToken = default) =>
        services.GetRequiredService<DatabaseStartup>().Ready.WaitAsync(cancellationToken);

    /// <summary>Creates a database for the caller alone, who disposes of it. It has no evolutions.</summary>
    /// <param name="name">Its name in messages.</param>
    /// <param name="url">Any value that <c>db.url</c> could have.</param>
    /// <exception cref="LudoException">No dialect reads the URL.</exception>
    public Database CreatePrivate(string name, string url) => databases.CreatePrivate(name, url);
}
