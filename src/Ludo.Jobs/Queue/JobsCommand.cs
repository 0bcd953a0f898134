using System.Data.Common;
using System.Globalization;
using Ludo.Data;

namespace Ludo.Jobs;

/// <summary><c>jobs</c> lists the queued jobs that have failed for good; <c>jobs retry</c> and <c>jobs discard</c> take their ids, or <c>all</c>.</summary>
internal sealed class JobsCommand(JobStore store, Databases databases, TimeProvider time) : IProgramCommand
{
    public string Name => "jobs";

    public async Task<int> Run(IReadOnlyList<string> arguments, TextWriter output, TextWriter errors)
    {
        if (arguments is not ([] or ["retry" or "discard", _, ..]))
        {
            await errors.WriteLineAsync(new LudoException("LUDO7011", "Write 'jobs', 'jobs retry ID' or 'jobs discard ID', with 'all' for every id.").Message);
            return 2;
        }

        // This says in one line, with no password, why a database cannot be reached.
        databases.Find(Databases.Default)?.OpenAlone().Dispose();
        if (store.Exists) await store.Prepare(default);
        await using var connection = store.Exists ? await store.Open(default) : null;
        var failed = connection is null ? [] : await JobTable.Read(connection, null, JobTable.Failed, "", default);
        if (arguments is [])
        {
            await output.WriteLineAsync(failed.Count == 1 ? "1 job has failed." : $"{(failed.Count == 0 ? "No" : $"{failed.Count}")} jobs have failed.");
            foreach (var (_, job) in failed)
                await output.WriteLineAsync(
                    string.Create(CultureInfo.InvariantCulture, $"{job.Id}  {job.Due:u}  {job.Type} {job.Data}\n    {OneLine(job.Reason)}"));
            return 0;
        }

        var ids = arguments.Skip(1).ToList();
        bool IsNamed(string id, StoredJob job) => id == "all" || (Guid.TryParse(id, out var named) && named == job.Id);
        if (ids.Find(id => id != "all" && !failed.Exists(row => IsNamed(id, row.Job))) is { } unknown)
            throw new LudoException("LUDO7012", $"No failed job has the id '{unknown}'. 'jobs' lists them.");
        foreach (var (row, job) in failed.Where(row => ids.Exists(id => IsNamed(id, row.Job))))
        {
            await Settle(connection!, row, arguments[0] == "retry" ? job with { Failures = 0, Due = time.GetUtcNow() } : null);
            await output.WriteLineAsync($"{job.Id} {(arguments[0] == "retry" ? "is queued again" : "is discarded")}.");
        }

        return 0;
    }

    // An exception's message can hold a visitor's text, which must not drive the terminal.
    private static string OneLine(string? text) => string.Concat((text ?? "").Select(c => char.IsControl(c) ? ' ' : c));

    private static async Task Settle(DbConnection connection, string row, StoredJob? again)
    {
        await using var transaction = await connection.BeginTransactionAsync();
        await JobTable.Remove(connection, transaction, row, default);
        if (again is not null) await JobTable.Add(connection, transaction, again, default);
        await transaction.CommitAsync();
    }
}
