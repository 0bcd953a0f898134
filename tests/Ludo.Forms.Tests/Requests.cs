using System.Net.Http.Headers;
using System.Text;
using System.Text.Json.Nodes;

namespace Ludo.Forms.Tests;

/// <summary>Short ways to send a body, and to read what came back.</summary>
internal static class Requests
{
    public const string UrlEncoded = "application/x-www-form-urlencoded";
    public const string MultipartType = "multipart/form-data; boundary=B";

    public static Task<Reply> Post(this RunningApp app, string target, string body, params string[] headers) =>
        app.Send("POST", target, Body(body, UrlEncoded), headers);

    public static Task<Reply> PostJson(this RunningApp app, string target, string body, params string[] headers) =>
        app.Send("POST", target, Body(body, "application/json"), headers);

    public static Task<Reply> PostParts(this RunningApp app, string target, params string[] parts) =>
        app.Send("POST", target, Body(Multipart(parts), MultipartType));

    public static HttpContent Body(string text, string? type) => Body(Encoding.UTF8.GetBytes(text), type);

    public static HttpContent Body(byte[] bytes, string? type) =>
        new ByteArrayContent(bytes)
        {
            Headers = { ContentType = type is null ? null : MediaTypeHeaderValue.Parse(type) },
        };

    public static string Multipart(params string[] parts) =>
        string.Concat(parts.Select(part => $"--B\r\n{part}\r\n")) + "--B--\r\n";

    public static string TextPart(string name, string text) =>
        $"Content-Disposition: form-data; name=\"{name}\"\r\n\r\n{text}";

    public static string FilePart(string name, string fileName, string content) =>
        $"Content-Disposition: form-data; name=\"{name}\"; filename=\"{fileName}\"\r\nContent-Type: image/PNG\r\n\r\n{content}";

    /// <summary>The header that sends back the cookies that a reply set.</summary>
    public static string Cookies(this Reply reply) =>
        "Cookie: " + string.Join("; ", reply.Headers["Set-Cookie"].Select(cookie => cookie.Split(';')[0]));

    /// <summary>Each error of a problem, as <c>field: message</c>.</summary>
    public static string[] Errors(this Reply reply)
    {
        Assert.True(reply is { Status: 400 } && reply["Content-Type"] == "application/problem+json", reply.ToString());
        return
        [
            .. JsonNode.Parse(reply.Body)!["errors"]!
                .AsObject()
                .SelectMany(field => field.Value!.AsArray().Select(message => $"{field.Key}: {message}")),
        ];
    }

    public static void Is(this Reply reply, int status, string containing) =>
        Assert.True(
            reply.Status == status && reply.Body.Contains(containing, StringComparison.Ordinal),
            reply.ToString()
        );
}
