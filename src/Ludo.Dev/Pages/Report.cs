namespace Ludo.Dev;

/// <summary>A finished dev page, as HTML for a browser and as text for any other client.</summary>
internal sealed record Report(string Title, string Html, string Text)
{
    /// <summary>The diagnostics in the application's files, if that is what this shows.</summary>
    public IReadOnlyList<AppDiagnostic> Causes { get; init; } = [];

    public static Report Read(BinaryReader input) =>
        new(input.ReadString(), input.ReadString(), input.ReadString()) { Causes = AppDiagnostic.ReadAll(input) };

    public void Write(BinaryWriter output)
    {
        Array.ForEach([Title, Html, Text], output.Write);
        AppDiagnostic.WriteAll(output, Causes);
    }

    /// <summary>Sends it. Since it shows source, a request that may not use a dev page gets only the status.</summary>
    public Task Send(HttpContext http, int status)
    {
        var denial = DevPage.RefusalReason(http);
        if (http.Request.Headers.Accept.ToString().Contains("text/html", StringComparison.OrdinalIgnoreCase))
        {
            var title = denial is null ? Title : $"{status}";
            var body = denial is null ? Html : $"<h1>{status}</h1><p>{denial}</p>";
            return DevPage.Html(title, body, status).ExecuteAsync(http);
        }
        http.Response.StatusCode = status;
        http.Response.ContentType = null;
        http.Response.Headers.CacheControl = "no-store";
        http.Response.Headers.XContentTypeOptions = "nosniff";
        return new TextResult(denial ?? Text, "text/plain; charset=utf-8").ExecuteAsync(http);
    }
}
