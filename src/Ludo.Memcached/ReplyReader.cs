using System.Buffers;
using System.Globalization;
using System.Text;

namespace Ludo.Memcached;

/// <summary>One reply of the text protocol: the values, if it has any, and the line that ends it.</summary>
internal sealed record Reply(IReadOnlyList<(string Key, byte[] Data)> Values, string Line);

/// <summary>Reads replies from bytes that arrive in pieces of any size, and looks at no value twice.</summary>
internal sealed class ReplyReader
{
    private const int MaxLineLength = 1024;

    // No server can be set to hold a larger item.
    private const int MaxValueSize = 1 << 30;

    // The keys of one command, and the generation.
    private const int MaxValues = MemcachedStore.KeysInCommand + 1;

    private List<(string, byte[])>? values;
    private (string Key, int Length)? pendingValue;

    /// <summary>
    /// Takes what it can from the front of <paramref name="input"/>, and returns a reply if that completes one.
    /// </summary>
    /// <exception cref="IOException">The bytes are not memcached's.</exception>
    public Reply? Read(ref ReadOnlySequence<byte> input)
    {
        while (true)
        {
            if (pendingValue is var (key, length))
            {
                if (input.Length < length + 2)
                    return null;
                var end = new SequenceReader<byte>(input.Slice(length));
                if (!end.IsNext("\r\n"u8) || values?.Count == MaxValues)
                    throw ProtocolError();
                values ??= [];
                values.Add((key, input.Slice(0, length).ToArray()));
                input = input.Slice(length + 2);
                pendingValue = null;
            }

            var reader = new SequenceReader<byte>(input);
            if (!reader.TryReadTo(out ReadOnlySpan<byte> line, "\r\n"u8))
                return input.Length < MaxLineLength + 2 ? null : throw ProtocolError();
            if (line.Length > MaxLineLength)
                throw ProtocolError();
            input = reader.UnreadSequence;
            if (!line.StartsWith("VALUE "u8))
                return CompleteReply(line);

            pendingValue = ReadValueHeader(line["VALUE ".Length..]);
        }
    }

    // The words after VALUE are the key, the flags and the length.
    private static (string Key, int Length) ReadValueHeader(ReadOnlySpan<byte> words)
    {
        if (words.Count((byte)' ') != 2)
            throw ProtocolError();

        var key = words[..words.IndexOf((byte)' ')];
        var digits = words[(words.LastIndexOf((byte)' ') + 1)..];
        if (!int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var size) || size > MaxValueSize)
            throw ProtocolError();

        return (Encoding.ASCII.GetString(key), size);
    }

    private Reply CompleteReply(ReadOnlySpan<byte> line)
    {
        var reply = new Reply(values ?? [], line.SequenceEqual("END"u8) ? "END" : Encoding.ASCII.GetString(line));
        values = null;
        return reply;
    }

    private static IOException ProtocolError() => new("It does not speak the memcached protocol.");
}
