using Ludo.Configuration;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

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
        services.AddSingleton<JobRunner>().AddSingleton<JobStore>().AddSingleton<JobClasses>().AddSingleton<Enqueuer>();
        services.AddSingleton<Timetable>().AddSingleton<ScheduleLeases>().AddSingleton<FirstReleaseJobs>();
        services.AddSingleton<QueueReports>().AddSingleton<QueueDrainer>();
        AddWorker(services);
        services
            .AddSingleton<JobStatus>()
            .AddSingleton<IStatusSource>(provider => provider.GetRequiredService<JobStatus>());
        services.AddHostedService<JobHost>().AddTransient<IProgramCommand, JobsCommand>();
        services.TryAddTransient<IJobs, JobStarter>();
        services.TryAddSingleton<IJobQueue, JobQueue>();
        services
            .AddSingleton<QueueSampler>()
            .AddSingleton<IStatusSource, QueueStatus>()
            .AddHostedService<QueueGauges>();
    }

    /// <inheritdoc/>
    public override void ConfigurePipeline(WebApplication app) => DashboardEndpoints.AddTo(app);

    private static void AddWorker(IServiceCollection services) =>
        services
            .AddSingleton<WorkerSettings>()
            .AddSingleton<WorkerConnection>()
            .AddSingleton<Claims>()
            .AddSingleton<JobAttempts>()
            .AddSingleton<RunningJobs>()
            .AddSingleton<ClusterSignals>()
            .AddSingleton<QueueSignals>()
            .AddSingleton<QueueUpkeep>()
            .AddSingleton<QueueWorker>()
            .AddSingleton<WorkerHost>();
}
