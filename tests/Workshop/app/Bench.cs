public sealed class Bench(IJobs jobs, Journal journal) : Controller
{
    public async Task<IResult> Fill(int count)
    {
        for (var n = 0; n < count; n++)
            await jobs.Enqueue(new Stamp(n));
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
