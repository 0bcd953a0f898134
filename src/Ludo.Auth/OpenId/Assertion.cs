using System.Globalization;

namespace Ludo.Auth;

/// <summary>
/// A provider's positive response, of the right form and not verified yet (OpenID Authentication 2.0, section 10.1).
/// </summary>
internal sealed class Assertion
{
    public const string Namespace = "http://specs.openid.net/auth/2.0";
    public const string Prefix = "openid.";

    private static readonly string[] MustBeSigned =
    [
        "op_endpoint",
        "return_to",
        "response_nonce",
        "assoc_handle",
        "claimed_id",
        "identity",
    ];

    /// <exception cref="SignInException">It is a negative response, or malformed.</exception>
    public Assertion(CallbackResponse response)
    {
        Fields = response
            .Names.Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
            .ToDictionary(name => name[Prefix.Length..], name => response[name]!);
        switch (Fields.GetValueOrDefault("mode"))
        {
            case "cancel" or "setup_needed":
                throw Failures.Cancelled();
            case "error":
                throw Failures.OfProvider("error", Fields.GetValueOrDefault("error"));
            case not "id_res":
                throw Failures.Malformed("The request is not an OpenID response.");
        }

        if (Fields.GetValueOrDefault("ns") != Namespace)
            throw Failures.Malformed("The response is not in OpenID 2.0. Version 1 is not supported.");
        var listed = Fields.GetValueOrDefault("signed", "").Split(',').ToHashSet();
        Signed = Fields.Where(item => listed.Contains(item.Key)).ToDictionary();
        if (Array.Find(MustBeSigned, name => !Signed.ContainsKey(name)) is { } unsigned)
            throw Failures.Refused("bad_signature", $"The response has no signed {Prefix}{unsigned}.");

        // What is signed is a list of lines, in which these would move the borders between fields.
        if (Signed.Any(item => item.Key.AsSpan().ContainsAny(':', '\n') || item.Value.Contains('\n')))
            throw Failures.Malformed("A signed field has a line break.");
        if (!TryReadTime(Nonce, out var issuedAt))
            throw Failures.Malformed("The response's nonce does not start with a time.");

        IssuedAt = issuedAt;
    }

    /// <summary>Every field, without <see cref="Prefix"/>.</summary>
    public Dictionary<string, string> Fields { get; }

    /// <summary>The fields that the signature claims to cover.</summary>
    public Dictionary<string, string> Signed { get; }

    public string Nonce => Signed["response_nonce"];

    public DateTimeOffset IssuedAt { get; }

    private static bool TryReadTime(string nonce, out DateTimeOffset time)
    {
        time = default;
        if (nonce.Length is < 20 or > 255)
            return false;

        const string Format = "yyyy-MM-dd'T'HH:mm:ss'Z'";
        return DateTimeOffset.TryParseExact(
            nonce[..20],
            Format,
            CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal,
            out time
        );
    }
}
