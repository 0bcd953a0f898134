using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Data.Tests;

/// <summary>A running application whose context is a class of the tests, so that they can write LINQ for it.</summary>
public abstract class ModelSite<TContext>(IDatabaseServer? server) : Site(server)
    where TContext : DbContext
{
    private readonly List<AsyncServiceScope> scopes = [];
    private RunningApp? running;

    protected RunningApp Running => running!;

    public override async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        foreach (var scope in scopes)
            await scope.DisposeAsync();
        if (running is not null)
            await running.DisposeAsync();
        await base.DisposeAsync();
    }

    /// <summary>Starts the application, creates the model's tables, and gives a context.</summary>
    protected async Task<TContext> StartWithTables(params string[] settings)
    {
        var db = await StartEmpty(settings);
        await db.GetService<IRelationalDatabaseCreator>().CreateTablesAsync();
        return db;
    }

    protected async Task<TContext> StartEmpty(params string[] settings)
    {
        running = await Start(Library, LudoMode.Test, AddContexts, settings);
        return NewContext();
    }

    /// <summary>The services of another request.</summary>
    protected IServiceProvider NewScope()
    {
        var scope = Running.Host.Services.CreateAsyncScope();
        lock (scopes)
            scopes.Add(scope);
        return scope.ServiceProvider;
    }

    protected TContext NewContext() => NewScope().GetRequiredService<TContext>();

    /// <summary>Replaces the Library's contexts.</summary>
    protected virtual void AddContexts(IServiceCollection services)
    {
        services.AddSingleton(new Contexts());
        AddContext<TContext>(services);
    }

    protected static void AddContext<T>(IServiceCollection services)
        where T : DbContext
    {
        var context = new ContextClass<T>();
        var contexts = (Contexts)
            services.Last(service => service.ServiceType == typeof(Contexts)).ImplementationInstance!;
        contexts.All.Add(context);
        context.Register(services);
    }
}
