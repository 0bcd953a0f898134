using System.CommandLine;
using System.Globalization;

namespace Ludo.Jobs;

/// <summary>The program's <c>jobs</c> command, which lists, retries and discards failed jobs.</summary>
internal sealed class JobsCommand(IJobQueue queue) : IProgramCommand
{
    private const string AllIds = "all";

    public string Name => "jobs";

    public async Task<int> Run(IReadOnlyList<string> arguments, TextWriter output, TextWriter errors)
    {
        var ids = new Argument<string[]>("ID") { Arity = ArgumentArity.OneOrMore };
        var retry = new Command("retry", "Queues failed jobs again.") { ids };
        var discard = new Command("discard", "Deletes failed jobs.") { ids };
        var root = new Command(Name, $"Lists the queued jobs that have failed. As an ID, '{AllIds}' means every one.")
        {
            retry,
            discard,
        };
        root.SetAction((_, _) => List(output));
        retry.SetAction((call, _) => RemoveFailed(call.GetRequiredValue(ids), queueAgain: true, output));
        discard.SetAction((call, _) => RemoveFailed(call.GetRequiredValue(ids), queueAgain: false, output));

        var parsed = ProgramCommandLine.Parse(root, "jobs [retry ID... | discard ID...] [--KEY=VALUE...]", arguments);
        if (parsed.Errors.Count == 0)
            return await ProgramCommandLine.Invoke(parsed, output, errors);

        var error = new LudoException(
            JobsDiagnostics.Usage,
            "Write 'jobs', 'jobs retry ID' or 'jobs discard ID', with 'all' for every id."
        );
        await errors.WriteLineAsync(error.Message);
        return ProgramCommandLine.UsageError;
    }

    private static bool Matches(string id, QueuedJob job) =>
        id == AllIds || (Guid.TryParse(id, out var parsed) && parsed == job.Id);

    // An exception's message can hold a visitor's text, which must not control the terminal.
    private static string WithoutControlCharacters(string? text) =>
        string.Concat((text ?? "").Select(c => char.IsControl(c) ? ' ' : c));

    private async Task List(TextWriter output)
    {
        var failed = await ReadFailed();
        var heading = failed.Count switch
        {
            0 => "No jobs have failed.",
            1 => "1 job has failed.",
            var count => $"{count} jobs have failed.",
        };
        await output.WriteLineAsync(heading);
        foreach (var job in failed)
        {
            var summary = string.Create(
                CultureInfo.InvariantCulture,
                $"{job.Id}  {job.EndedAt:u}  {job.Type} {job.Arguments}"
            );
            await output.WriteLineAsync(
                $"{summary}\n    {WithoutControlCharacters(job.Errors is [.., var last] ? last.Message : null)}"
            );
        }
    }

    private async Task RemoveFailed(string[] ids, bool queueAgain, TextWriter output)
    {
        var failed = await ReadFailed();
        if (Array.Find(ids, id => id != AllIds && !failed.Any(job => Matches(id, job))) is { } unknown)
            throw new LudoException(
                JobsDiagnostics.UnknownJobId,
                $"No failed job has the id '{unknown}'. 'jobs' lists them."
            );

        foreach (var job in failed.Where(job => ids.Any(id => Matches(id, job))))
        {
            var filter = new JobFilter { State = JobState.Failed, Ids = [job.Id] };
            await (queueAgain ? queue.Retry(filter) : queue.Discard(filter));
            await output.WriteLineAsync(queueAgain ? $"{job.Id} is queued again." : $"{job.Id} is discarded.");
        }
    }

    private Task<IReadOnlyList<QueuedJob>> ReadFailed() =>
        queue.List(new JobFilter { State = JobState.Failed }, take: int.MaxValue);
}
