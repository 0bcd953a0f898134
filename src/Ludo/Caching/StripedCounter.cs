using System.Numerics;

namespace Ludo;

/// <summary>A count that all cores add to at once, each in a cache line of its own.</summary>
internal sealed class StripedCounter
{
    private const int Stride = 16;

    private static readonly int Mask = (int)BitOperations.RoundUpToPowerOf2((uint)Environment.ProcessorCount) - 1;

    // The first stride is left empty, since the array's length shares its line.
    private readonly long[] stripes = new long[(Mask + 2) * Stride];

    public long Total => stripes.Sum();

    public void Increment() =>
        Interlocked.Increment(ref stripes[((Thread.GetCurrentProcessorId() & Mask) + 1) * Stride]);
}
