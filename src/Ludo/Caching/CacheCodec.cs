using System.Buffers.Text;
using System.Diagnostics.CodeAnalysis;
using System.Text;
using System.Text.Json;

namespace Ludo;

/// <summary>
/// The stored form of a value: a version, a kind and the content. A whole number is bare digits, since servers count
/// with those.
/// </summary>
internal sealed class CacheCodec(JsonSerializerOptions application)
{
    private const byte Version = 1;
    private const byte Text = (byte)'t';
    private const byte Bytes = (byte)'b';
    private const byte Json = (byte)'j';

    // A tuple's items are fields, and would be lost in silence.
    private readonly JsonSerializerOptions options = new(application) { IncludeFields = true };

    public static bool IsNumber(ReadOnlySpan<byte> entry, out long number) =>
        Utf8Parser.TryParse(entry, out number, out var read) && read == entry.Length;

    public byte[] Encode<T>(T value)
    {
        if (value is string text)
            return [Version, Text, .. Encoding.UTF8.GetBytes(text)];
        if (value is byte[] bytes)
            return [Version, Bytes, .. bytes];
        var json = value is null
            ? "null"u8.ToArray()
            : JsonSerializer.SerializeToUtf8Bytes(value, options.ContractOf<T>());
        return IsNumber(json, out _) ? json : [Version, Json, .. json];
    }

    /// <summary>
    /// False for another version or another type, either of which a node with other code may have written.
    /// </summary>
    public bool TryDecode<T>(byte[] entry, [MaybeNullWhen(false)] out T value)
    {
        value = default;
        switch (entry.AsSpan())
        {
            case [Version, Text, .. var text] when typeof(T).IsAssignableFrom(typeof(string)):
                value = (T)(object)Encoding.UTF8.GetString(text);
                return true;
            case [Version, Bytes, .. var bytes] when typeof(T).IsAssignableFrom(typeof(byte[])):
                value = (T)(object)bytes.ToArray();
                return true;
            case [Version, Json, .. var json]:
                return TryParse(json, out value);
            default:
                return IsNumber(entry, out _) && TryParse(entry, out value);
        }
    }

    private bool TryParse<T>(ReadOnlySpan<byte> json, [MaybeNullWhen(false)] out T value)
    {
        try
        {
            value = JsonSerializer.Deserialize(json, options.ContractOf<T>())!;
            return true;
        }
        catch (JsonException)
        {
            value = default;
            return false;
        }
    }
}
