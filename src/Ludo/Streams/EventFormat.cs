using System.Buffers;
using System.Globalization;
using System.Net.ServerSentEvents;
using System.Text;
using System.Text.Json;

namespace Ludo;

/// <summary>The text format of server-sent events.</summary>
internal static class EventFormat
{
    /// <summary>A string as it is, and anything else as JSON.</summary>
    public static byte[] Data<T>(T data, JsonSerializerOptions options) =>
        data is string text
            ? Encoding.UTF8.GetBytes(text)
            : JsonSerializer.SerializeToUtf8Bytes(data, options.ContractOf<T>());

    /// <summary>
    /// One event. Each line of the data is its own field, so no text can start another field or event.
    /// </summary>
    public static byte[] Encode(ReadOnlySpan<byte> data, string? id = null, string? type = null, TimeSpan? retry = null)
    {
        var item = new SseItem<byte[]>(data.ToArray(), type is SseParser.EventTypeDefault ? null : type)
        {
            EventId = id,
            ReconnectionInterval = retry,
        };
        using var frame = new MemoryStream(data.Length + 64);

        // Neither the one item nor the memory makes it wait.
        SseFormatter
            .WriteAsync(new[] { item }.ToAsyncEnumerable(), frame, static (each, output) => output.Write(each.Data))
            .GetAwaiter()
            .GetResult();
        return frame.ToArray();
    }

    /// <summary>An id with no data. A browser reports no event, and sends the id when it reconnects.</summary>
    public static byte[] EncodeId(long id) => Encoding.ASCII.GetBytes(FormattableString.Invariant($"id: {id}\n\n"));

    /// <summary>The id that a reconnecting browser has sent, if it is a number.</summary>
    public static long? LastId(HttpRequest request)
    {
        var header = request.Headers["Last-Event-ID"];
        return long.TryParse(header, NumberStyles.None, CultureInfo.InvariantCulture, out var id) ? id : null;
    }
}
