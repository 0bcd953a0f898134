using System.Security.Cryptography;
using System.Text;

namespace Ludo;

/// <summary>The nonce of one response. It is hexadecimal, so it needs no escaping anywhere.</summary>
internal sealed class ResponseNonce
{
    private const int Length = 32;

    private readonly string text = RandomNumberGenerator.GetHexString(Length, lowercase: true);

    public static string Of(HttpContext http)
    {
        var nonce = http.Feature<ResponseNonce>();
        if (nonce is null)
        {
            nonce = new ResponseNonce();
            http.Features.Set(nonce);
        }
        return nonce.text;
    }

    /// <summary>Puts the response's nonce before output that is to be cached.</summary>
    /// <remarks>A fixed placeholder would not do, since injected markup could name it.</remarks>
    public static byte[] Prepend(HttpContext http, ReadOnlySpan<byte> output) =>
        [.. Encoding.ASCII.GetBytes(Of(http)), .. output];

    /// <summary>What was given to <see cref="Prepend"/>, with this response's nonce in place of the old one.</summary>
    public static byte[] Renew(HttpContext http, byte[] cached)
    {
        var old = cached.AsSpan(0, Length);
        var output = cached[Length..];
        var rest = output.AsSpan();
        while (rest.IndexOf(old) is >= 0 and var start)
        {
            Encoding.ASCII.GetBytes(Of(http), rest[start..]);
            rest = rest[(start + Length)..];
        }

        return output;
    }
}
