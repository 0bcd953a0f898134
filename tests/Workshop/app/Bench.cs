public sealed class Bench(IJobs jobs, Journal journal) : Controller
{
    public async Task<IResult> Fill(int count)
    {
        for (var n = 0; n < count; n++)
            await jobs.Enqueue(new Stamp(n));
        return Ok();
    }

    public async Task<IResult> Flood(int first, int count)
    {
        await jobs.EnqueueAll(Enumerable.Range(first, count).Select(number => new Stamp(number)));
        return Ok();
    }

    public async Task<IResult> Poison(int bystanders)
    {
        await jobs.EnqueueAll<Job>([
            .. Enumerable.Range(0, bystanders).Select(number => new Stamp(number)),
            new Poison(),
        ]);
        return Ok();
    }

    public async Task<IResult> Hold(string queue) =>
        Text($"{await jobs.Enqueue(new Held(queue), new EnqueueOptions { Queue = queue })}");

    /// <summary>Queues a job in a transaction that stays open until the file <c>commit</c> appears.</summary>
    [Transactional]
    public async Task<IResult> Linger(int number)
    {
        await jobs.Enqueue(new Stamp(number));
        journal.Note("lingering");
        await journal.WaitFor("commit", CancellationToken.None);
        return Ok();
    }

    public async Task<IResult> Break() => Text($"{await jobs.Enqueue(new Fragile())}");

    [Transactional]
    public async Task<IResult> Together(int first, int count = 1, bool fail = false)
    {
        for (var n = first; n < first + count; n++)
            await jobs.Enqueue(new Stamp(n));
        return fail ? Error() : Ok();
    }

    [After(Only = [nameof(Together)])]
    public void DieAfterTheCommit(bool die)
    {
        journal.Note("ended");
        if (die)
            System.Diagnostics.Process.GetCurrentProcess().Kill();
    }
}
