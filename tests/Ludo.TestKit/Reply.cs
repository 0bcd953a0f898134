using System.Text;

namespace Ludo.TestKit;

/// <summary>A whole response.</summary>
public sealed class Reply(int status, ILookup<string, string> headers, byte[] bytes)
{
    public int Status => status;

    /// <summary>Each header's values as they were sent, by name in any case.</summary>
    public ILookup<string, string> Headers => headers;

    public byte[] Bytes => bytes;

    public string Body => Encoding.UTF8.GetString(bytes);

    /// <summary>A header's values joined by commas, or null.</summary>
    public string? this[string name] => headers.Contains(name) ? string.Join(", ", headers[name]) : null;

    public static async Task<Reply> Read(HttpResponseMessage response) =>
        new(
            (int)response.StatusCode,
            response
                .Headers.NonValidated.Concat(response.Content.Headers.NonValidated)
                .SelectMany(header => header.Value, (header, value) => (header.Key, value))
                .ToLookup(pair => pair.Key, pair => pair.value, StringComparer.OrdinalIgnoreCase),
            await response.Content.ReadAsByteArrayAsync()
        );

    /// <summary>The status and the body, such as <c>200 hello</c>.</summary>
    public override string ToString() => $"{Status} {Body}".TrimEnd();
}
