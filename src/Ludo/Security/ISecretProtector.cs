namespace Ludo.Extensibility;

/// <summary>
/// Encrypts and derives keys under <c>application.secret</c>. It is a service, for modules that keep secrets of their
/// own.
/// </summary>
/// <remarks>
/// What is protected for one purpose opens for no other. What <c>application.secret.previous</c> protected still opens.
/// </remarks>
public interface ISecretProtector
{
    /// <summary>
    /// Encrypts and authenticates some bytes. The result is safe in a URL or a cookie, and differs each time.
    /// </summary>
    string Protect(ReadOnlySpan<byte> purpose, ReadOnlySpan<byte> data);

    /// <summary>The bytes, or null for anything that this application did not protect for that purpose.</summary>
    byte[]? Unprotect(ReadOnlySpan<byte> purpose, ReadOnlySpan<char> text);

    /// <summary>A key of 32 bytes for one purpose from each secret, the current one first.</summary>
    IEnumerable<byte[]> DeriveKeys(byte[] purpose);
}
