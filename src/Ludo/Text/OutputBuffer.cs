using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text;

namespace Ludo;

/// <summary>
/// The UTF-8 of a page that has not been sent yet, in a pooled array. It is mutable, so pass it by reference.
/// </summary>
internal struct OutputBuffer()
{
    private const int FirstSize = 16 * 1024;

    private byte[] bytes = ArrayPool<byte>.Shared.Rent(FirstSize);

    /// <summary>How much is written. Lowering it takes text back.</summary>
    public int Length { get; set; }

    public readonly ReadOnlySpan<byte> Written => bytes.AsSpan(0, Length);

    public readonly ReadOnlyMemory<byte> Memory => bytes.AsMemory(0, Length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Append(scoped ReadOnlySpan<byte> utf8)
    {
        // With the length as a constant on both sides, the JIT turns the copy of a literal into a few moves.
        if (bytes.Length - Length < utf8.Length)
            Grow(utf8.Length);
        utf8.CopyTo(bytes.AsSpan(Length, utf8.Length));
        Length += utf8.Length;
    }

    public void Append(scoped ReadOnlySpan<char> text) =>
        Length += Encoding.UTF8.GetBytes(
            text,
            Reserve(text.Length < FirstSize ? text.Length * 3 : Encoding.UTF8.GetByteCount(text))
        );

    /// <summary>Room for at least so many bytes after what is written.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<byte> Reserve(int size)
    {
        if (bytes.Length - Length < size)
            Grow(size);
        return bytes.AsSpan(Length);
    }

    /// <inheritdoc cref="Reserve"/>
    public Memory<byte> Room(int size)
    {
        Reserve(size);
        return bytes.AsMemory(Length);
    }

    /// <summary>Takes back everything from a position on.</summary>
    public string Cut(int start)
    {
        var text = Encoding.UTF8.GetString(Written[start..]);
        Length = start;
        return text;
    }

    public void Release()
    {
        ArrayPool<byte>.Shared.Return(bytes);
        bytes = [];
        Length = 0;
    }

    private void Grow(int size)
    {
        var larger = ArrayPool<byte>.Shared.Rent(
            Math.Max(checked(Length + size), (int)Math.Min(2L * bytes.Length, Array.MaxLength))
        );
        Written.CopyTo(larger);
        ArrayPool<byte>.Shared.Return(bytes);
        bytes = larger;
    }
}
