using System.Diagnostics.CodeAnalysis;
using Ludo.Configuration;
using Ludo.Data.Dialects;
using Microsoft.AspNetCore.Builder;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Ludo.Data;

/// <summary>Sets up the configured databases, evolves them, and registers each <see cref="DbContext"/>.</summary>
public sealed class DataModule : Module, IDiscovers<DbContext>, IDeclaresSettings
{
    static IEnumerable<Setting> IDeclaresSettings.Settings => DataSettings.All;

    private readonly Contexts contexts = new();

    /// <inheritdoc/>
    public override IEnumerable<Binding> Bindings(LudoEnvironment environment, IConfiguration config) =>
        [Bind<DatabaseStartup>().ToSelf().Eagerly()];

    /// <inheritdoc/>
    public override void ConfigureServices(
        IServiceCollection services,
        LudoEnvironment environment,
        IConfiguration config
    )
    {
        services
            .AddSingleton<Dialect, SqliteDialect>()
            .AddSingleton<Databases>()
            .AddSingleton<Evolutions>()
            .AddSingleton(contexts);
        services.AddSingleton<ScriptLoader>().AddSingleton(provider => new DatabaseCatalog(provider));
        services.AddSingleton<Drafter>().AddSingleton<ModelCheck>();
        services.AddScoped<Transactions>().AddTransient<IProgramCommand, EvolutionsCommand>();
        services.TryAddSingleton<IDatabases>(provider => provider.GetRequiredService<Databases>());
        services.TryAddScoped<ITransactions>(provider => provider.GetRequiredService<Transactions>());
        services.TryAddScoped<IFixtures, Fixtures>();
        foreach (var context in contexts.All)
            context.Register(services);
    }

    /// <inheritdoc/>
    public override void ConfigurePipeline(WebApplication app)
    {
        if (app.Services.GetRequiredService<LudoEnvironment>().Mode != LudoMode.Dev)
            return;
        app.Use(ActivatorUtilities.CreateInstance<DatabasePage>(app.Services).Serve);
        app.Use(ActivatorUtilities.CreateInstance<EvolutionsPage>(app.Services).Serve);
    }

    void IDiscovers<DbContext>.Found<
        [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicConstructors)] T
    >() => contexts.All.Add(new ContextClass<T>());
}
