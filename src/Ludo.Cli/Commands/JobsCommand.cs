using System.CommandLine;

namespace Ludo.Cli;

/// <summary>Passes a call on to the application's own <c>jobs</c> command.</summary>
internal sealed class JobsCommand : ConfCommand
{
    private readonly Terminal terminal;
    private readonly Argument<string> jobId = new("ID") { Description = "The id of a failed job, or 'all'." };

    public JobsCommand(Terminal terminal)
        : base("jobs", "List the queued jobs that have failed.")
    {
        this.terminal = terminal;
        AddSubcommand("retry", "Queue a failed job again.", jobId);
        AddSubcommand("discard", "Delete a failed job.", jobId);
    }

    protected override Task<int> Run(Application application, string[] settings, CancellationToken cancellation)
    {
        string[] words = CalledSubcommand is [var subcommand] ? [subcommand, Call.GetRequiredValue(jobId)] : [];
        return ProgramCall.Run(application, "Ludo.Jobs", [Name, .. words, .. settings], terminal, cancellation);
    }
}
