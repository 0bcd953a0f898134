using System.IO.Compression;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using Ludo.Extensibility;

namespace Ludo.Auth;

/// <summary>
/// What a sign-in was begun with. It travels encrypted in <c>return_to</c>, and is bound to one callback.
/// </summary>
/// <remarks>
/// Format 1 is JSON in Brotli. Format 2 adds <see cref="OtherEndpoints"/>, and is written only when there are any.
/// A response holds it twice, and one whose URL would exceed 2,047 characters has to be posted.
/// </remarks>
/// <param name="Started">Seconds since 1970.</param>
/// <param name="Endpoint">Where the visitor was sent.</param>
/// <param name="Attempt">The key of the browser's <see cref="Auth.Attempt"/>, if it is tied to one.</param>
/// <param name="Required">The attributes that must come back.</param>
/// <param name="Optional">Those that may.</param>
internal sealed record OpenIdState(
    long Started,
    string Endpoint,
    string? Attempt,
    Dictionary<string, string> Required,
    Dictionary<string, string> Optional
)
{
    /// <summary>The other endpoints that the same discovery named, any of which may respond.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string[]? OtherEndpoints { get; init; }

    public bool HasEndpoint(string endpoint) => endpoint == Endpoint || OtherEndpoints?.Contains(endpoint) == true;

    public static OpenIdState? Unprotect(ISecretProtector protector, Uri callback, string? text)
    {
        var packed = protector.Unprotect(Purpose(callback, format: 1), text)
            ?? protector.Unprotect(Purpose(callback, format: 2), text);
        if (packed is null)
            return null;
        using var json = new BrotliStream(new MemoryStream(packed), CompressionMode.Decompress);
        return JsonSerializer.Deserialize(json, StoredJson.Default.OpenIdState);
    }

    public string Protect(ISecretProtector protector, Uri callback)
    {
        var packed = new MemoryStream();
        using (var json = new BrotliStream(packed, CompressionLevel.Optimal))
            JsonSerializer.Serialize(json, this, StoredJson.Default.OpenIdState);
        return protector.Protect(Purpose(callback, format: OtherEndpoints is null ? 1 : 2), packed.ToArray());
    }

    private static byte[] Purpose(Uri callback, int format) =>
        Encoding.UTF8.GetBytes($"ludo.openid.{format} {callback.GetLeftPart(UriPartial.Path)}");
}
