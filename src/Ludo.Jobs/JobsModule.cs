using Ludo.Configuration;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Logging;

namespace Ludo.Jobs;

/// <summary>Provides <see cref="IJobs"/>, and runs jobs at start, on their schedules and from the queue.</summary>
public sealed class JobsModule : Module, IDeclaresSettings
{
    static IEnumerable<Setting> IDeclaresSettings.Settings => JobSettings.All;

    /// <inheritdoc/>
    public override void ConfigureServices(
        IServiceCollection services,
        LudoEnvironment environment,
        IConfiguration config
    )
    {
        services
            .AddSingleton<JobRunner>()
            .AddSingleton<JobStore>()
            .AddSingleton<JobQueue>()
            .AddScoped<OutboxNotifier>();
        services
            .AddSingleton<JobStatus>()
            .AddSingleton<IStatusSource>(provider => provider.GetRequiredService<JobStatus>());
        services.AddHostedService<JobHost>().AddTransient<IProgramCommand, JobsCommand>();
        services.TryAddTransient<IJobs, JobStarter>();
        services.AddLogging(log => log.AddFilter("Quartz", LogLevel.Warning));
    }
}
