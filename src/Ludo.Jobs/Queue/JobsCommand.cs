using System.CommandLine;
using System.Globalization;

namespace Ludo.Jobs;

/// <summary>The program's <c>jobs</c> command, which lists, retries and discards failed jobs.</summary>
internal sealed class JobsCommand(JobStore store, TimeProvider time) : IProgramCommand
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

    private static bool Matches(string id, StoredJob job) =>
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
        foreach (var (_, job) in failed)
        {
            var summary = string.Create(CultureInfo.InvariantCulture, $"{job.Id}  {job.Due:u}  {job.Type} {job.Data}");
            await output.WriteLineAsync($"{summary}\n    {WithoutControlCharacters(job.Reason)}");
        }
    }

    private async Task RemoveFailed(string[] ids, bool queueAgain, TextWriter output)
    {
        var failed = await ReadFailed();
        if (Array.Find(ids, id => id != AllIds && !failed.Exists(row => Matches(id, row.Job))) is { } unknown)
        {
            throw new LudoException(
                JobsDiagnostics.UnknownJobId,
                $"No failed job has the id '{unknown}'. 'jobs' lists them."
            );
        }

        foreach (var (rowId, job) in failed.Where(row => ids.Any(id => Matches(id, row.Job))))
        {
            await using var connection = await store.Open(default);
            await using var transaction = await connection.BeginTransactionAsync();
            await JobTable.Remove(transaction, rowId);
            if (queueAgain)
                await JobTable.Add(connection, transaction, job with { Failures = 0, Due = time.GetUtcNow() }, default);
            await transaction.CommitAsync();
            await output.WriteLineAsync(queueAgain ? $"{job.Id} is queued again." : $"{job.Id} is discarded.");
        }
    }

    private async Task<List<(string RowId, StoredJob Job)>> ReadFailed()
    {
        if (!store.Exists)
            return [];

        // An unpooled connection says in one line, with no password, why a database cannot be reached.
        await using var connection = store.Database.OpenUnpooled();
        await store.EnsureTables(default);
        return await JobTable.Read(connection, transaction: null, JobTable.Failed, suffix: "", default);
    }
}
