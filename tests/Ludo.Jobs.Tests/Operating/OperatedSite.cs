namespace Ludo.Jobs.Tests;

/// <summary>The base of a suite in which an operator finds jobs that have failed.</summary>
public abstract class OperatedSite(IDatabaseServer? server = null) : QueueSite(server)
{
    /// <summary>Starts a node with one failed job in each of two queues, and pauses both.</summary>
    protected async Task<(Guid InDefault, Guid InMail)> TwoFailed()
    {
        await Start();
        var inDefault = await Jobs.Enqueue(new Failing("hopeless"));
        var inMail = await Jobs.Enqueue(new Failing("hopeless"), new EnqueueOptions { Queue = "mail" });
        await Queue.RunUntilEmpty(allowFailures: true);
        await Queue.Pause("default");
        await Queue.Pause("mail");
        return (inDefault, inMail);
    }

    protected Task<long> CountOf(JobState state) => Queue.Count(new JobFilter { State = state });
}
