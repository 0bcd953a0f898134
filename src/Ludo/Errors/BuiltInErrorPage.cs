using System.Buffers;
using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Ludo;

/// <summary>
/// The error page of an application that has none of its own: HTML for a browser, RFC 9457 for an API client, else
/// text.
/// </summary>
internal static class BuiltInErrorPage
{
    private const string Styles = """
        :root { color-scheme: light dark; font: 17px/1.5 system-ui, sans-serif }
        body { max-width: 56rem; margin: 14vh auto; padding: 0 1.5rem }
        h1 { margin: 0 0 1rem; font-size: 2rem; line-height: 1.2 }
        small { font: 600 1rem ui-monospace, monospace; color: light-dark(#b4391f, #ff9478) }
        pre { padding: 1rem; overflow: auto; border-radius: .5rem; font-size: .8rem; background: #8881 }
        """;

    public static IResult For(HttpError error, Exception? exception, string format, HttpRequest request)
    {
        request.HttpContext.Response.Headers.XContentTypeOptions = "nosniff";
        if (format == "json")
            return new TextResult(Json(error, exception), "application/problem+json");
        if (
            format == "html"
            && request.Headers.Accept.ToString().Contains("text/html", StringComparison.OrdinalIgnoreCase)
        )
        {
            AllowStyles(request.HttpContext);
            return new TextResult(Html(error, exception), "text/html; charset=utf-8");
        }

        string?[] lines = [$"{error.Status} {error.Title}", error.Detail, IdLine(error), exception?.ToString()];
        var text = string.Concat(lines.OfType<string>().Select(line => line + "\n"));
        return new TextResult(text, "text/plain; charset=utf-8");
    }

    // The application's policy holds for the page, but for this one style element.
    private static void AllowStyles(HttpContext http)
    {
        string? policy = ApplicationSingletons.Find(http)?.Get<SecurityHeaders>().PolicyOf(http.Response);
        if (!ContentPolicy.ForbidsStyles(policy))
            return;

        // A browser hashes the text after it has made each line break one character.
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes(Styles.ReplaceLineEndings("\n")));
        var directive = $"style-src-elem 'sha256-{Convert.ToBase64String(hash)}'";
        http.Response.Headers.ContentSecurityPolicy = $"{directive}; {policy}";
    }

    private static string? IdLine(HttpError error) =>
        error.Id is null ? null : $"This failure is in the log as {error.Id}.";

    private static string Json(HttpError error, Exception? exception)
    {
        var bytes = new ArrayBufferWriter<byte>();
        var options = new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using (var json = new Utf8JsonWriter(bytes, options))
        {
            json.WriteStartObject();
            json.WriteString("title", error.Title);
            json.WriteNumber("status", error.Status);
            if ((error.Detail ?? exception?.ToString()) is { } detail)
                json.WriteString("detail", detail);
            if (error.Id is not null)
                json.WriteString("id", error.Id);
            if (error.Errors.Count > 0)
                WriteErrors(json, error.Errors);
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(bytes.WrittenSpan);
    }

    // In the shape of ASP.NET Core's validation problems, which many clients know.
    private static void WriteErrors(Utf8JsonWriter json, IReadOnlyList<FieldError> errors)
    {
        json.WriteStartObject("errors");
        foreach (var field in errors.GroupBy(error => error.Field))
        {
            json.WriteStartArray(field.Key);
            foreach (var error in field)
                json.WriteStringValue(error.Message);
            json.WriteEndArray();
        }

        json.WriteEndObject();
    }

    private static string Html(HttpError error, Exception? exception) =>
        $$"""
            <!doctype html>
            <html lang="en">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{{error.Title}}</title>
            <style>{{Styles}}</style>
            <small>{{error.Status}}</small>
            <h1>{{error.Title}}</h1>
            {{Details(error, exception)}}
            </html>
            """;

    private static string Details(HttpError error, Exception? exception) =>
        Element("p", error.Detail ?? exception?.Message)
        + Element("p", IdLine(error))
        + Element("pre", exception?.ToString());

    private static string Element(string name, string? text) =>
        text is null ? "" : $"<{name}>{WebUtility.HtmlEncode(text)}</{name}>";
}
