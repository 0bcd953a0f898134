using System.Buffers.Text;
using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using System.Text;

namespace Ludo.Libs;

/// <summary>Base64, hex and digests. Text is UTF-8, and hex is written in lower case.</summary>
public static class Codec
{
    private const string InteropJustification = "Other services ask for it.";

    /// <summary>A new random UUID, such as <c>0f8fad5b-d9cb-469f-a165-70867728950e</c>.</summary>
    public static string Uuid() => Guid.NewGuid().ToString();

    /// <summary>Bytes in Base64.</summary>
    public static string EncodeBase64(ReadOnlySpan<byte> bytes) => Convert.ToBase64String(bytes);

    /// <summary>A text in Base64.</summary>
    public static string EncodeBase64(string text) => EncodeBase64(Encoding.UTF8.GetBytes(text));

    /// <summary>Bytes in the Base64 that needs no escaping in a URL or a cookie.</summary>
    public static string EncodeBase64Url(ReadOnlySpan<byte> bytes) => Base64Url.EncodeToString(bytes);

    /// <summary>Reads either kind of Base64, with or without padding and line breaks.</summary>
    /// <exception cref="FormatException">It is not Base64.</exception>
    public static byte[] DecodeBase64(string base64) =>
        Base64Url.DecodeFromChars(base64.Replace('+', '-').Replace('/', '_'));

    /// <summary>Reads Base64 that holds a text.</summary>
    /// <exception cref="FormatException">It is not Base64.</exception>
    public static string DecodeBase64Text(string base64) => Encoding.UTF8.GetString(DecodeBase64(base64));

    /// <summary>Bytes in hex.</summary>
    public static string EncodeHex(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(bytes);

    /// <summary>Reads hex in either case.</summary>
    /// <exception cref="FormatException">It is not hex.</exception>
    public static byte[] DecodeHex(string hex) => Convert.FromHexString(hex);

    /// <summary>The MD5 of a text, for a service that asks for it. It protects nothing.</summary>
    [SuppressMessage("Security", "CA5351", Justification = InteropJustification)]
    public static string HexMd5(string text) => EncodeHex(MD5.HashData(Encoding.UTF8.GetBytes(text)));

    /// <summary>The SHA-1 of a text, for a service that asks for it. It protects nothing.</summary>
    [SuppressMessage("Security", "CA5350", Justification = InteropJustification)]
    public static string HexSha1(string text) => EncodeHex(SHA1.HashData(Encoding.UTF8.GetBytes(text)));

    /// <summary>The SHA-256 of a text. For a password, use <see cref="Crypto.HashPassword"/>.</summary>
    public static string HexSha256(string text) => EncodeHex(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
}
