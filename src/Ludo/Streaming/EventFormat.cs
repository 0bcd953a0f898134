using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Json;

namespace Ludo;

/// <summary>The text format of server-sent events.</summary>
internal static class EventFormat
{
    /// <summary>A string as it is, and anything else as JSON.</summary>
    public static byte[] Data<T>(T data, JsonSerializerOptions options) =>
        data is string text ? Encoding.UTF8.GetBytes(text) : JsonSerializer.SerializeToUtf8Bytes(data, options.ContractOf<T>());

    /// <summary>One event. Each line of the data is its own field, so no text can start another field or event.</summary>
    public static byte[] Encode(ReadOnlySpan<byte> data, string? id = null, string? type = null, TimeSpan? retry = null)
    {
        var frame = new ArrayBufferWriter<byte>(data.Length + 64);
        Field(frame, "event", type is "message" ? null : type);
        Field(frame, "id", id);
        Field(frame, "retry", ((long?)retry?.TotalMilliseconds)?.ToString(CultureInfo.InvariantCulture));
        while (true)
        {
            var end = data.IndexOfAny((byte)'\r', (byte)'\n');
            frame.Write("data: "u8);
            frame.Write(end < 0 ? data : data[..end]);
            frame.Write("\n"u8);
            if (end < 0) break;
            data = data[(end + (data[end..].StartsWith("\r\n"u8) ? 2 : 1))..];
        }

        frame.Write("\n"u8);
        return frame.WrittenSpan.ToArray();
    }

    /// <summary>An id with no data. A browser reports no event, and sends the id when it reconnects.</summary>
    public static byte[] EncodeId(long id) => Encoding.ASCII.GetBytes(FormattableString.Invariant($"id: {id}\n\n"));

    /// <summary>The id that a reconnecting browser has sent, if it is a number.</summary>
    public static long? LastId(HttpRequest request)
    {
        var header = request.Headers["Last-Event-ID"];
        return long.TryParse(header, NumberStyles.None, CultureInfo.InvariantCulture, out var id) ? id : null;
    }

    // SseItem refuses a line break in an id or a type.
    private static void Field(ArrayBufferWriter<byte> frame, string name, string? value)
    {
        if (value is not null) Encoding.UTF8.GetBytes($"{name}: {value}\n", frame);
    }
}
