namespace Ludo.Jobs.Tests;

/// <summary>The manual's example of <see cref="IJobQueue"/>.</summary>
public sealed class MailOutage(IJobQueue queue)
{
    public Task Begin() => queue.Pause("mail");

    public async Task<int> End()
    {
        var count = await queue.Retry(new JobFilter { State = JobState.Failed, Queue = "mail" });
        await queue.Resume("mail");
        return count;
    }
}
