using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Ludo;

/// <summary>
/// Writes what <see cref="Escaper.Html"/> does, but searches and converts ASCII in one pass: nearly every value of a
/// page comes this way.
/// </summary>
internal static class HtmlEscaper
{
    public const string Characters = "&<>\"'";

    private const int Step = 8;
    private const int MaxRunLength = 4096;

    private static readonly SearchValues<char> Special = SearchValues.Create(Characters);

    public static void Write(ref OutputBuffer output, scoped ReadOnlySpan<char> text)
    {
        while (!text.IsEmpty)
        {
            var run = text[..Math.Min(text.Length, MaxRunLength)];
            var copied = CopyPlain(MemoryMarshal.Cast<char, ushort>(run), output.Reserve(run.Length));
            output.Length += copied;
            text = text[copied..];
            if (copied == run.Length)
                continue;

            if (char.IsAscii(text[0]))
            {
                WriteEntity(ref output, text[0]);
                text = text[1..];
            }
            else
            {
                var end = text.IndexOfAny(Special) is >= 0 and var next ? next : text.Length;
                output.Append(text[..end]);
                text = text[end..];
            }
        }
    }

    // Each has a call of its own, since a copy of a constant length is a move or two.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WriteEntity(ref OutputBuffer output, char special)
    {
        if (special == '&')
            output.Append("&amp;"u8);
        else if (special == '<')
            output.Append("&lt;"u8);
        else if (special == '>')
            output.Append("&gt;"u8);
        else if (special == '"')
            output.Append("&quot;"u8);
        else
            output.Append("&#39;"u8);
    }

    // Gives the count of characters before the first that is special or not ASCII. It may write bytes past those.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CopyPlain(ReadOnlySpan<ushort> text, Span<byte> room)
    {
        if (text.Length < Step)
        {
            var count = 0;
            for (; count < text.Length && text[count] is < 128 and not ('&' or '<' or '>' or '"' or '\''); count++)
                room[count] = (byte)text[count];
            return count;
        }

        // The last step overlaps the one before it.
        for (var at = 0; ; at = Math.Min(at + Step, text.Length - Step))
        {
            var units = Vector128.Create(text.Slice(at, Step));
            MemoryMarshal.Write(room.Slice(at, Step), Vector128.Narrow(units, units).AsUInt64().ToScalar());
            var stops =
                Vector128.GreaterThan(units, Vector128.Create<ushort>(127))
                | Is(units, '&')
                | Is(units, '<')
                | Is(units, '>')
                | Is(units, '"')
                | Is(units, '\'');
            if (stops != Vector128<ushort>.Zero)
                return at + BitOperations.TrailingZeroCount(stops.ExtractMostSignificantBits());
            if (at + Step == text.Length)
                return text.Length;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<ushort> Is(Vector128<ushort> units, char wanted) =>
        Vector128.Equals(units, Vector128.Create<ushort>(wanted));
}
