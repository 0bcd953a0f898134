using System.Text;

namespace Ludo;

/// <summary>What a session or flash cookie holds inside its <see cref="SecretBox"/>.</summary>
/// <remarks>
/// In format 1: milliseconds since 1970 in 8 bytes, the CSRF secret in 16, then each key and value as UTF-8 after its
/// 7-bit encoded length.
/// </remarks>
internal sealed record CookieContent(
    DateTimeOffset Written,
    byte[] Secret,
    Dictionary<string, string> Values,
    bool IsStale
)
{
    /// <summary>The first of the request's cookies of that name that this application wrote.</summary>
    public static CookieContent? Read(HttpRequest request, Cookie cookie, SecretBox box, ReadOnlySpan<byte> purpose)
    {
        foreach (var text in (cookie.ValuesIn(request) ?? []).Take(4))
        {
            if (box.Open(purpose, text, out var isStale) is not { } bytes)
                continue;
            using var reader = new BinaryReader(new MemoryStream(bytes), Encoding.UTF8);
            var content = new CookieContent(
                DateTimeOffset.FromUnixTimeMilliseconds(reader.ReadInt64()),
                reader.ReadBytes(Csrf.SecretLength),
                [],
                isStale
            );
            while (reader.BaseStream.Position < bytes.Length)
                content.Values[reader.ReadString()] = reader.ReadString();
            return content;
        }

        return null;
    }

    public static byte[] Write(DateTimeOffset now, byte[] secret, Dictionary<string, string> values)
    {
        var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes, Encoding.UTF8);
        writer.Write(now.ToUnixTimeMilliseconds());
        writer.Write(secret);
        foreach (var (key, value) in values)
        {
            writer.Write(key);
            writer.Write(value);
        }

        return bytes.ToArray();
    }

    /// <summary>Throws if a value would make the cookie too large. A browser would drop it without a word.</summary>
    public static void CheckRoom(
        VisitorState visitor,
        Cookie cookie,
        Dictionary<string, string> values,
        string key,
        string value
    )
    {
        var length = sizeof(long) + Csrf.SecretLength + Length(key) + Length(value);
        foreach (var other in values)
            length += other.Key == key ? 0 : Length(other.Key) + Length(other.Value);
        var size = cookie.Overhead(visitor.Http.Request) + SecretBox.SealedLength(length);
        var limit = visitor.Services.Cookies.MaxSize;
        if (size <= limit)
            return;
        throw new InvalidOperationException(
            FormattableString.Invariant($"With '{key}', the cookie {cookie.Name} would take {size} bytes, ")
                + FormattableString.Invariant($"and its limit is {limit} ({CookieSettings.MaxSizeKey}). ")
                + "Keep large values in the database or the cache, and show an invalid form again without a redirect."
        );
    }

    // The bytes of a string with its length prefix, as BinaryWriter writes it, or a little more.
    private static int Length(string text)
    {
        var count = Encoding.UTF8.GetByteCount(text);
        var prefix = count switch
        {
            < 128 => 1,
            < 16384 => 2,
            _ => 5,
        };
        return prefix + count;
    }
}
