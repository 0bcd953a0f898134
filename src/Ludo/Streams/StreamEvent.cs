using System.Buffers;
using System.Text;
using System.Text.Json;

namespace Ludo;

/// <summary>
/// One event of a stream. All its readers share this object, so it is encoded once however many it is sent to.
/// </summary>
/// <param name="id">Its place in the stream.</param>
/// <param name="data">What was published.</param>
public sealed class StreamEvent<T>(long id, T data)
{
    private byte[]? message;
    private byte[]? serverSent;

    /// <summary>Its place in the stream. Ids fit a JavaScript number.</summary>
    public long Id => id;

    /// <summary>What was published.</summary>
    public T Data => data;

    /// <summary>An event whose item is already encoded.</summary>
    internal static StreamEvent<T> FromJson(long id, T data, ReadOnlySpan<byte> json) =>
        new(id, data)
        {
            message =
            [
                .. Encoding.ASCII.GetBytes(FormattableString.Invariant($"{{\"id\":{id},\"data\":")),
                .. json,
                (byte)'}',
            ],
        };

    /// <summary>The event as a WebSocket gets it: <c>{"id":1,"data":...}</c>.</summary>
    internal byte[] ToMessage(JsonSerializerOptions options)
    {
        if (message is not null)
            return message;
        var bytes = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(bytes, new JsonWriterOptions { Encoder = options.Encoder }))
        {
            json.WriteStartObject();
            json.WriteNumber("id"u8, id);
            json.WritePropertyName("data"u8);
            JsonSerializer.Serialize(json, data, options.ContractOf<T>());
            json.WriteEndObject();
        }

        return message = bytes.WrittenSpan.ToArray();
    }

    /// <summary>
    /// The event in the format of server-sent events, from the JSON that <see cref="ToMessage"/> made.
    /// </summary>
    internal byte[] ToServerSent(JsonSerializerOptions options)
    {
        if (serverSent is not null)
            return serverSent;
        var json = ToMessage(options).AsSpan();
        var body =
            data is string
                ? EventFormat.Data(data, options)
                : json[(json.IndexOf(",\"data\":"u8) + ",\"data\":"u8.Length)..^1];
        return serverSent = EventFormat.Encode(body, id.ToString(System.Globalization.CultureInfo.InvariantCulture));
    }
}
