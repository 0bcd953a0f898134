using System.Runtime.InteropServices;
using Ludo.CompilerServices;
using Ludo.Data.Dialects;

namespace Ludo.Jobs;

/// <summary><c>jobs run NAME</c>, which runs a scheduled job in this process, also one that is turned off.</summary>
internal sealed class RunCommand(
    JobRunner runner,
    ScheduleLeases leases,
    JobStore store,
    DatabaseCatalog databases,
    TerminalText output
)
{
    public async Task Run(string name)
    {
        var job = Find(name);

        // In dev, a server would wait here for someone to approve the evolutions.
        if (!databases.WhenReady().IsCompletedSuccessfully)
            throw Failure($"{job.Name} has not run, as evolutions are pending. Run 'evolutions apply' first.");
        if (store.Exists)
            await store.EnsureTables(CancellationToken.None);

        var run = await RunUntilSignal(job);
        if (run is null)
            throw Failure($"{job.Name} is running already. Wait until 'jobs schedules' shows that it has ended.");
        if (run.Exception?.InnerException is { } failure)
            throw Failure($"{job.Name} failed. {TerminalText.Clean(JobErrors.Describe(failure))}");
        if (run.IsCanceled)
            throw Failure($"{job.Name} was cancelled, by a signal or because it lost its lease. Run it again.");
        output.Line($"{job.Name} has finished.");
    }

    private static LudoException Failure(string message) => new(JobsDiagnostics.RunFailed, message);

    private JobDefinition Find(string name)
    {
        var scheduled = runner
            .Definitions.Where(job => job.Attributes.Any(attribute => attribute is EveryAttribute or OnAttribute))
            .ToList();
        var names = scheduled.ConvertAll(job => job.Name);
        if (ClassNames.Matching(name, names) is [var found])
            return scheduled.Single(job => job.Name == found);

        var choice = names.Count == 0 ? "No job has [Every] or [On]." : $"There are: {string.Join(", ", names)}.";
        throw new LudoException(
            JobsDiagnostics.UnknownJobClass,
            $"'{name}' does not name one scheduled job. {ClassNames.Hint(name, names, choice)}"
        );
    }

    // The first signal cancels the job's token, so that its lease is given back. A second ends the process.
    private async Task<Task?> RunUntilSignal(JobDefinition job)
    {
        using var stop = new CancellationTokenSource();
        void Cancel(PosixSignalContext signal)
        {
            signal.Cancel = !stop.IsCancellationRequested;
            _ = stop.CancelAsync();
        }

        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Cancel);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Cancel);
        return await leases.TryRunNow(job, stop.Token);
    }
}
