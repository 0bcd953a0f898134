using System.Buffers;
using System.Buffers.Text;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Hosting;

namespace Ludo;

/// <summary>What every store on a server needs to know: whose its keys are, and how long to wait.</summary>
internal sealed class StoreSettings(IConfiguration config, IHostEnvironment host)
{
    // memcached takes 250 bytes without spaces, of which the prefixes use up to 80.
    private const int MaxKeyLength = 160;
    private const int MaxNameLength = 43;

    private static readonly SearchValues<char> KeyCharacters = SearchValues.Create([
        .. Enumerable.Range('!', 94).Select(code => (char)code).Except("#{}"),
    ]);
    private static readonly SearchValues<char> NameCharacters = SearchValues.Create(
        "-._0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
    );

    /// <summary>
    /// What all of this application's keys start with. No other application's starts with it, and it holds no wildcard.
    /// </summary>
    public string Prefix { get; } =
        $"ludo:{Shorten(NameOf(config) ?? host.ApplicationName, MaxNameLength, NameCharacters)}:";

    public TimeSpan Timeout { get; } = ServerSettings.Timeout.Read(config);

    /// <summary>A key as it is if every server can take it, and else its hash.</summary>
    public static string SafeKey(string key) => Shorten(key, MaxKeyLength, KeyCharacters);

    private static string? NameOf(IConfiguration config) =>
        new[] { config["application.namespace"], config["application.name"] }.FirstOrDefault(name =>
            !string.IsNullOrWhiteSpace(name)
        );

    // The hash is of UTF-16, in which even half a surrogate pair differs from every other text.
    private static string Shorten(string text, int maxLength, SearchValues<char> allowed) =>
        text.Length <= maxLength && !text.AsSpan().ContainsAnyExcept(allowed)
            ? text
            : "#" + Base64Url.EncodeToString(SHA256.HashData(MemoryMarshal.AsBytes(text.AsSpan())));
}
