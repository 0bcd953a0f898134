using System.Buffers.Text;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using Ludo.Extensibility;
using Microsoft.AspNetCore.Identity;
using Microsoft.Extensions.Options;

namespace Ludo.Libs;

/// <summary>
/// Signs and encrypts under <c>application.secret</c>, and hashes passwords. It is a service: inject it through a
/// constructor.
/// </summary>
/// <remarks>
/// What was signed or encrypted for one purpose is not valid for any other. What <c>application.secret.previous</c>
/// made is still read.
/// </remarks>
public sealed class Crypto
{
    // Format 1 is "1." and base64url of the HMAC-SHA256, under a key for the purpose.
    private const string SignatureVersion = "1.";

    private readonly ISecretProtector protector;
    private readonly PasswordHasher<string> hasher;

    internal Crypto(ISecretProtector protector, int iterations)
    {
        this.protector = protector;
        hasher = new PasswordHasher<string>(Options.Create(new PasswordHasherOptions { IterationCount = iterations }));
    }

    /// <summary>
    /// The HMAC of a text under a key of your own, in hex, as webhooks use it. The default is SHA-256.
    /// </summary>
    public static string Hmac(string text, string key, HashAlgorithmName? algorithm = null) =>
        Hmac(Utf8(text), Utf8(key), algorithm);

    /// <summary>The HMAC of bytes under a key of your own, in hex. The default is SHA-256.</summary>
    public static string Hmac(ReadOnlySpan<byte> bytes, ReadOnlySpan<byte> key, HashAlgorithmName? algorithm = null) =>
        Codec.EncodeHex(CryptographicOperations.HmacData(algorithm ?? HashAlgorithmName.SHA256, key, bytes));

    /// <summary>
    /// Whether two texts are the same, in a time that does not tell where they differ. Null is the same as nothing, not
    /// even null.
    /// </summary>
    public static bool Same([NotNullWhen(true)] string? one, [NotNullWhen(true)] string? other) =>
        one is not null
        && other is not null
        && CryptographicOperations.FixedTimeEquals(
            MemoryMarshal.AsBytes(one.AsSpan()),
            MemoryMarshal.AsBytes(other.AsSpan())
        );

    /// <summary>
    /// A random text of 256 bits that is safe in a URL, for a key or a link that must not be guessed.
    /// </summary>
    public static string RandomToken() => Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(32));

    /// <summary>A signature for a text, which is safe in a URL.</summary>
    public string Sign(string text, string purpose = "") => Signatures(text, purpose).First();

    /// <summary>Whether this application gave that signature to that text, for that purpose.</summary>
    public bool Verify(string text, string? signature, string purpose = "") =>
        Signatures(text, purpose).Any(expected => Same(expected, signature));

    /// <summary>
    /// Hides a text and protects it against change. The result is safe in a URL, and differs each time.
    /// </summary>
    public string Encrypt(string text, string purpose = "") => protector.Protect(Utf8("crypto:" + purpose), Utf8(text));

    /// <summary>The text, or null for anything that this application did not encrypt for that purpose.</summary>
    public string? Decrypt(string? encrypted, string purpose = "") =>
        protector.Unprotect(Utf8("crypto:" + purpose), encrypted) is { } bytes ? Encoding.UTF8.GetString(bytes) : null;

    /// <summary>
    /// A slow, salted hash to store in place of a password. It names its own method and cost, and does not depend on
    /// the secret.
    /// </summary>
    public string HashPassword(string password) => hasher.HashPassword("", password);

    /// <summary>Whether a password is the one that a hash was made from.</summary>
    /// <param name="password">What was typed.</param>
    /// <param name="hash">
    /// What was stored. Give null for an unknown user, which then takes as long to refuse as a wrong password.
    /// </param>
    /// <param name="upgraded">
    /// If the password is right and the hash is weaker than today's, a new hash to store in its place.
    /// </param>
    public bool CheckPassword(string password, [NotNullWhen(true)] string? hash, out string? upgraded)
    {
        upgraded = null;
        if (string.IsNullOrEmpty(hash) || !Base64.IsValid(hash))
        {
            HashPassword(password);
            return false;
        }

        var result = hasher.VerifyHashedPassword("", hash, password);
        if (result == PasswordVerificationResult.SuccessRehashNeeded)
            upgraded = HashPassword(password);
        return result != PasswordVerificationResult.Failed;
    }

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    private IEnumerable<string> Signatures(string text, string purpose) =>
        protector
            .DeriveKeys(Utf8("sign:" + purpose))
            .Select(key => SignatureVersion + Base64Url.EncodeToString(HMACSHA256.HashData(key, Utf8(text))));
}
