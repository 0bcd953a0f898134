using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using Ludo.Extensibility;
using Microsoft.Extensions.Configuration;

namespace Ludo;

/// <summary>
/// Encrypts and authenticates values under the application's secret. What is sealed for one purpose opens for no other.
/// </summary>
/// <remarks>
/// Format 1 is base64url of: the byte 1, a salt of 16 bytes, the AES-256-GCM ciphertext and its tag of 16 bytes.
/// The key is HKDF-SHA256 of the secret, with the version, the salt and the purpose as its info. Each key is used once,
/// so the nonce is zero.
/// </remarks>
internal sealed class SecretBox : ISecretProtector
{
    private const string PreviousKey = "application.secret.previous";
    private const byte Version = 1;
    private const int HeaderLength = 1 + 16;
    private const int TagLength = 16;

    // The current secret's first.
    private readonly byte[][] masterKeys;

    public SecretBox(IConfiguration config)
    {
        // A secret may hold a comma, so one value is never split. Several are written as a list.
        IReadOnlyList<string> previous = config[PreviousKey] is { Length: > 0 } one
            ? [one]
            : config.GetList(PreviousKey);
        masterKeys =
        [
            .. previous
                .Prepend(config[ApplicationSecret.Key]!)
                .Select(secret => HKDF.Extract(HashAlgorithmName.SHA256, Encoding.UTF8.GetBytes(secret))),
        ];
    }

    private static ReadOnlySpan<byte> Nonce => [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];

    /// <summary>How many characters so many bytes become.</summary>
    public static int SealedLength(int length) => Base64Url.GetEncodedLength(HeaderLength + length + TagLength);

    public string Seal(ReadOnlySpan<byte> purpose, ReadOnlySpan<byte> plain)
    {
        Span<byte> box = new byte[HeaderLength + plain.Length + TagLength];
        box[0] = Version;
        RandomNumberGenerator.Fill(box[1..HeaderLength]);
        using var cipher = Cipher(masterKeys[0], box[..HeaderLength], purpose);
        cipher.Encrypt(Nonce, plain, box[HeaderLength..^TagLength], box[^TagLength..]);
        return Base64Url.EncodeToString(box);
    }

    string ISecretProtector.Protect(ReadOnlySpan<byte> purpose, ReadOnlySpan<byte> data) => Seal(purpose, data);

    byte[]? ISecretProtector.Unprotect(ReadOnlySpan<byte> purpose, ReadOnlySpan<char> text) =>
        Open(purpose, text, out _);

    /// <summary>The content, or null for anything that this application did not seal for this purpose.</summary>
    /// <param name="purpose">What it was sealed for.</param>
    /// <param name="text">What <see cref="Seal"/> gave.</param>
    /// <param name="isStale">It was sealed under a previous secret.</param>
    public byte[]? Open(ReadOnlySpan<byte> purpose, ReadOnlySpan<char> text, out bool isStale)
    {
        isStale = false;
        if (!Base64Url.IsValid(text, out var length) || length < HeaderLength + TagLength)
            return null;
        Span<byte> box = new byte[length];
        if (
            Base64Url.DecodeFromChars(text, box, out _, out _) != System.Buffers.OperationStatus.Done
            || box[0] != Version
        )
            return null;

        var plain = new byte[length - HeaderLength - TagLength];
        foreach (var masterKey in masterKeys)
        {
            using var cipher = Cipher(masterKey, box[..HeaderLength], purpose);
            try
            {
                cipher.Decrypt(Nonce, box[HeaderLength..^TagLength], box[^TagLength..], plain);
                return plain;
            }
            catch (AuthenticationTagMismatchException)
            {
                isStale = true;
            }
        }

        return null;
    }

    /// <summary>
    /// A key for one purpose from each secret, the current one first. Its info starts with 0, which is no format of a
    /// box.
    /// </summary>
    public IEnumerable<byte[]> DeriveKeys(byte[] purpose) =>
        masterKeys.Select(masterKey => HKDF.Expand(HashAlgorithmName.SHA256, masterKey, 32, [0, .. purpose]));

    private static AesGcm Cipher(byte[] masterKey, ReadOnlySpan<byte> header, ReadOnlySpan<byte> purpose)
    {
        // HKDF-Expand for one block (RFC 5869, section 2.3), which is a single HMAC.
        Span<byte> key = stackalloc byte[32];
        HMACSHA256.HashData(masterKey, [.. header, .. purpose, 1], key);
        return new AesGcm(key, TagLength);
    }
}
