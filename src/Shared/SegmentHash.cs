#if NETSTANDARD
namespace Ludo.Compiler;

#else
namespace Ludo;

#endif

/// <summary>A hash of a path's segment that the generator and the runtime agree on.</summary>
internal static class SegmentHash
{
    public static int Of(ReadOnlySpan<char> segment)
    {
        var hash = 0;
        foreach (var character in segment)
            hash = unchecked((hash * 31) + character);
        return hash ^ (hash >> 10);
    }
}
