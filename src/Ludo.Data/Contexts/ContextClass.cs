using System.Reflection;
using Ludo.Data.Dialects;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Data;

/// <summary>One <see cref="DbContext"/> class.</summary>
internal abstract class ContextClass(Type type)
{
    public Type Type => type;

    public string DatabaseName { get; } = type.GetCustomAttribute<DatabaseAttribute>()?.Name ?? Databases.Default;

    /// <summary>Whether it takes options, through which Ludo gives it a database.</summary>
    public bool TakesOptions { get; } =
        type.GetConstructors()
            .SelectMany(constructor => constructor.GetParameters())
            .Any(parameter => parameter.ParameterType.IsAssignableTo(typeof(DbContextOptions)));

    public bool OverridesOnConfiguring =>
        type.GetMethod(
            "OnConfiguring",
            BindingFlags.Instance | BindingFlags.NonPublic,
            [typeof(DbContextOptionsBuilder)]
        )!.DeclaringType != typeof(DbContext);

    public abstract void Register(IServiceCollection services);

    /// <summary>The scope's own instance.</summary>
    public DbContext Resolve(IServiceProvider scope) => (DbContext)scope.GetRequiredService(type);

    /// <summary>A new instance with another dialect's provider, and no connection.</summary>
    public abstract DbContext CreateForDialect(Dialect dialect, IServiceProvider scope);
}

internal sealed class ContextClass<T>() : ContextClass(typeof(T))
    where T : DbContext
{
    public override void Register(IServiceCollection services)
    {
        void Configure(IServiceProvider provider, DbContextOptionsBuilder options) =>
            DatabaseExtension.Use(provider.GetRequiredService<Databases>()[DatabaseName], options);

        if (!TakesOptions)
        {
            services.AddScoped<T>();
        }
        else if (!OverridesOnConfiguring && Type.GetConstructors() is [var only] && only.GetParameters().Length == 1)
        {
            services.AddDbContextPool<T>(Configure);
        }
        else
        {
            // A pooled instance would carry one request's services into the next. The options are passed by
            // hand, since the container would give the same ones to all contexts that take plain DbContextOptions.
            services.AddScoped(scope =>
                ActivatorUtilities.CreateInstance<T>(scope, scope.GetRequiredService<DbContextOptions<T>>())
            );
            services.AddDbContext<T>(Configure);
        }
    }

    public override DbContext CreateForDialect(Dialect dialect, IServiceProvider scope)
    {
        // The application's own options, such as a naming convention, still hold.
        var options = new DbContextOptionsBuilder<T>();
        var extensions = scope.GetRequiredService<DbContextOptions<T>>().Extensions;
        var addExtension = typeof(IDbContextOptionsBuilderInfrastructure).GetMethod(
            nameof(IDbContextOptionsBuilderInfrastructure.AddOrUpdateExtension)
        )!;
        foreach (var extension in extensions)
        {
            if (!extension.Info.IsDatabaseProvider && extension.Info is not ExtensionInfo)
                addExtension.MakeGenericMethod(extension.GetType()).Invoke(options, [extension]);
        }

        dialect.UseProvider(options, null);
        return ActivatorUtilities.CreateInstance<T>(scope, options.Options);
    }
}
