using System.Buffers.Binary;

namespace Ludo.Jobs;

/// <summary>Makes version 7 Guids that always grow, so that jobs queued in one millisecond keep their order.</summary>
internal sealed class JobIds
{
    private readonly Lock sync = new();
    private UInt128 last;

    public Guid Next()
    {
        Span<byte> bytes = stackalloc byte[16];
        Guid.CreateVersion7().TryWriteBytes(bytes, bigEndian: true, out _);
        var fresh = BinaryPrimitives.ReadUInt128BigEndian(bytes);
        lock (sync)
        {
            last = UInt128.Max(fresh, last + 1);
            BinaryPrimitives.WriteUInt128BigEndian(bytes, last);
        }

        return new Guid(bytes, bigEndian: true);
    }
}
