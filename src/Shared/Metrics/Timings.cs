using System.Numerics;
using System.Text.Json.Nodes;

namespace Ludo;

/// <summary>
/// How often something has run, and for how long. Each core writes to numbers of its own, so that none waits for
/// another.
/// </summary>
internal sealed class Timings(long ticksPerSecond)
{
    // Eight buckets to each doubling keep a percentile within 6% of the truth.
    private const int StepBits = 3;
    private const int Buckets = (64 - StepBits) << StepBits;

    // A stripe is one array: these numbers, then the buckets. The first cache line is left to the array's length.
    private const int Begun = 8;
    private const int Errors = 9;
    private const int Worked = 10;
    private const int Waited = 11;
    private const int Longest = 12;
    private const int FirstBucket = 13;

    private static readonly int Mask =
        (int)BitOperations.RoundUpToPowerOf2((uint)Math.Min(Environment.ProcessorCount, 64)) - 1;

    private readonly long[]?[] stripes = new long[Mask + 1][];

    /// <summary>The runs that have begun and not ended.</summary>
    public long Running
    {
        get
        {
            var all = Sum();
            return all[Begun] - all.Skip(FirstBucket).Sum();
        }
    }

    public Run Begin()
    {
        ref var place = ref stripes[Thread.GetCurrentProcessorId() & Mask];
        var stripe = place
            ?? LazyInitializer.EnsureInitialized(ref place, static () => new long[FirstBucket + Buckets]);
        Interlocked.Increment(ref stripe[Begun]);
        return new Run(stripe);
    }

    /// <summary>The metrics, in milliseconds. All but the last leave out the time spent waiting.</summary>
    public JsonObject Report()
    {
        var all = Sum();
        var count = all.Skip(FirstBucket).Sum();
        return new JsonObject
        {
            ["count"] = count,
            ["errors"] = all[Errors],
            ["meanMs"] = Milliseconds((double)all[Worked] / Math.Max(count, 1)),
            ["p50Ms"] = Percentile(0.5),
            ["p99Ms"] = Percentile(0.99),
            ["maxMs"] = Milliseconds(all[Longest]),
            ["meanWaitMs"] = Milliseconds((double)all[Waited] / Math.Max(count, 1)),
        };

        double Percentile(double share)
        {
            var bucket = 0;
            var remaining = Math.Ceiling(count * share) - all[FirstBucket];
            while (remaining > 0)
            {
                bucket++;
                remaining -= all[FirstBucket + bucket];
            }
            return Milliseconds(Math.Min((LowestOf(bucket) + LowestOf(bucket + 1) - 1) / 2, all[Longest]));
        }
    }

    private static int BucketOf(long ticks)
    {
        var shift = Math.Max(BitOperations.Log2((ulong)ticks) - StepBits, 0);
        return (shift << StepBits) + (int)(ticks >> shift);
    }

    private static double LowestOf(int bucket)
    {
        var shift = Math.Max((bucket >> StepBits) - 1, 0);
        return Math.ScaleB(bucket - (shift << StepBits), shift);
    }

    private double Milliseconds(double ticks) => Math.Round(ticks * 1000 / ticksPerSecond, 3);

    // Read from the back, so that no run is seen to end before it is seen to begin.
    private long[] Sum()
    {
        var all = new long[FirstBucket + Buckets];
        foreach (var stripe in stripes.OfType<long[]>())
        {
            for (var i = all.Length - 1; i >= 0; i--)
            {
                var value = Volatile.Read(ref stripe[i]);
                all[i] = i == Longest ? Math.Max(all[i], value) : all[i] + value;
            }
        }

        return all;
    }

    /// <summary>One run that has begun.</summary>
    public readonly struct Run(long[] stripe)
    {
        /// <summary>Counts it. Both times are in the ticks of timestamps, and the first includes the second.</summary>
        public void End(long elapsed, long waited, bool hasFailed)
        {
            var worked = Math.Max(elapsed - waited, 0);
            Interlocked.Add(ref stripe[Worked], worked);
            if (waited > 0)
                Interlocked.Add(ref stripe[Waited], elapsed - worked);
            if (hasFailed)
                Interlocked.Increment(ref stripe[Errors]);
            for (var longest = stripe[Longest]; worked > longest; )
                longest = Interlocked.CompareExchange(ref stripe[Longest], worked, longest);
            Interlocked.Increment(ref stripe[FirstBucket + BucketOf(worked)]);
        }
    }
}
