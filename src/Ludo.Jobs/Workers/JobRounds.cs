namespace Ludo.Jobs;

/// <summary>Starts claimed jobs in rounds, each as large as its queue has room for.</summary>
/// <remarks>
/// A claim costs more than a quick job does. So while a queue's rounds end at once, each claim takes more rounds. After
/// a slow round the rest go back, so that no job waits here while another node is free.
/// </remarks>
internal sealed class JobRounds(RunningJobs running)
{
    private const int MaxRounds = 8;

    private static readonly TimeSpan QuickRound = TimeSpan.FromMilliseconds(2);

    private readonly Dictionary<string, int> roundsByQueue = [];

    /// <summary>How many rounds the queue's next claim should take.</summary>
    public int CountFor(string queue) => roundsByQueue.GetValueOrDefault(queue, 1);

    /// <summary>Starts each job or gives it back. It waits for no round longer than a quick one takes.</summary>
    public async Task Start(List<ClaimedJob> claimed, CancellationToken stopClaiming)
    {
        var waiting = claimed.GroupBy(job => job.Queue).ToDictionary(queue => queue.Key, queue => queue.ToList());
        while (waiting.Count > 0 && !stopClaiming.IsCancellationRequested)
        {
            var rounds = waiting.ToDictionary(queue => queue.Key, queue => StartRound(queue.Key, queue.Value));
            if (claimed.Count == 1)
                return;

            // The wait also lets the next transaction record a whole round, and not its first job alone.
            await Task.WhenAll(rounds.Values)
                .WaitAsync(QuickRound, CancellationToken.None)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            foreach (var (queue, round) in rounds)
            {
                if (round.IsCompleted && waiting[queue].Count > 0)
                    continue;

                // Claims.Take would not claim more of such jobs, but it would read and lock their rows in vain.
                var mayGrow =
                    round.IsCompleted && claimed.TrueForAll(job => job.Queue != queue || job.CanBeClaimedEarly);
                roundsByQueue[queue] = mayGrow ? Math.Min(CountFor(queue) * 2, MaxRounds) : 1;
                waiting[queue].ForEach(running.Release);
                waiting.Remove(queue);
            }

            running.Collect();
        }

        foreach (var job in waiting.Values.SelectMany(jobs => jobs))
            running.Release(job);
    }

    private Task StartRound(string queue, List<ClaimedJob> waiting)
    {
        var round = waiting.Take(running.FreePlacesIn(queue)).ToList();
        waiting.RemoveRange(0, round.Count);
        return Task.WhenAll(round.ConvertAll(running.Start));
    }
}
