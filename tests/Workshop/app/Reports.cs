[Queued(Queue = "reports", Retries = 3, RetryAfter = "1mn", Timeout = "10mn", DoNotRetry = [typeof(FormatException)])]
[FormerName("MakeReport")]
public sealed record BuildReport(int AccountId) : Job
{
    public async Task Run(ICache cache, CancellationToken cancellation)
    {
        await cache.Set($"report/{AccountId}", $"The report of account {AccountId}", "1d", cancellation);
    }
}

public sealed class Reports(IJobs jobs) : Controller
{
    [Transactional]
    public async Task<IResult> Refresh(int accountId)
    {
        var options = new EnqueueOptions { Delay = "5mn", UniqueKey = $"{accountId}" };
        await jobs.Enqueue(new BuildReport(accountId), options);
        return Ok();
    }

    public async Task<IResult> RefreshAll(int[] accountIds)
    {
        await jobs.EnqueueAll(accountIds.Select(id => new BuildReport(id)), job => new EnqueueOptions
        {
            Priority = 10,
            ConcurrencyKey = $"account {job.AccountId}",
        });
        return Ok();
    }
}
