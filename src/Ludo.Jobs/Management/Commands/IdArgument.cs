namespace Ludo.Jobs;

/// <summary>Finds the job that an id on the command line names.</summary>
internal static class IdArgument
{
    /// <exception cref="LudoException">No job that the filter matches has that id.</exception>
    public static async Task<QueuedJob> Find(string text, JobFilter filter, IJobQueue queue)
    {
        if (Guid.TryParse(text, out var id) && await queue.List(filter with { Ids = [id] }) is [var job])
            return job;
        var which = filter == new JobFilter() ? "job" : "job that matches the options";
        throw new LudoException(
            JobsDiagnostics.UnknownJobId,
            $"No {which} has the id '{text}'. 'jobs list' has the ids."
        );
    }
}
