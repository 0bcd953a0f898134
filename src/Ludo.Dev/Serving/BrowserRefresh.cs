using System.Net;
using System.Net.WebSockets;
using System.Text;

namespace Ludo.Dev;

/// <summary>Tells open pages when the files that they were made from have changed.</summary>
/// <remarks>
/// It uses a WebSocket, since a browser allows only six plain requests to a host and each open tab would hold one.
/// </remarks>
internal sealed class BrowserRefresh
{
    public const string ScriptPath = "/@refresh.js";
    public const string SocketPath = "/@refresh";

    private const int MaxWarnings = 50;

    private readonly Lock gate = new();
    private TaskCompletionSource changed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private string? version;

    /// <summary>
    /// What goes at the end of a page. A browser takes a script after the closing tag as part of the body.
    /// </summary>
    public static string TagFor(SourceSnapshot snapshot, HttpContext http, IReadOnlyList<AppDiagnostic> warnings)
    {
        var method = WebUtility.HtmlEncode(http.Request.Method);
        var failed = http.Response.StatusCode >= StatusCodes.Status400BadRequest ? " data-failed=\"yes\"" : "";
        var lines = warnings.Take(MaxWarnings).Select(warning => warning.ToString().ReplaceLineEndings(" "));
        var listed = warnings.Count > 0 ? $" data-warnings=\"{WebUtility.HtmlEncode(string.Join('\n', lines))}\"" : "";
        var nonce = ContentPolicy.ScriptNonce(http.Response.Headers.ContentSecurityPolicy);
        var allowed = nonce is null ? "" : $" nonce=\"{WebUtility.HtmlEncode(nonce)}\"";
        return $"\n<script src=\"{ScriptPath}\"{allowed} data-version=\"{VersionOf(snapshot)}\" "
            + $"data-method=\"{method}\"{failed}{listed}></script>\n";
    }

    public static Task SendScript(HttpContext http) =>
        TypedResults
            .Stream(
                typeof(BrowserRefresh).Assembly.GetManifestResourceStream("refresh.js")!,
                "text/javascript; charset=utf-8"
            )
            .ExecuteAsync(http);

    public void Announce(SourceSnapshot snapshot)
    {
        lock (gate)
        {
            version = VersionOf(snapshot);
            changed.SetResult();
            changed = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        }
    }

    public async Task Follow(HttpContext http, CancellationToken stopping)
    {
        using var socket = await http.WebSockets.AcceptWebSocketAsync();
        var closed = socket.ReceiveAsync(new byte[1], stopping);
        try
        {
            while (!closed.IsCompleted)
            {
                var (now, next) = Current();
                if (now is not null)
                    await socket.SendAsync(
                        Encoding.ASCII.GetBytes(now),
                        WebSocketMessageType.Text,
                        endOfMessage: true,
                        stopping
                    );
                await Task.WhenAny(closed, next);
            }

            await closed;
        }
        catch (Exception exception) when (exception is WebSocketException or OperationCanceledException)
        {
            // The tab was closed, or the server is stopping. A page that is still open connects again.
        }
    }

    private static string VersionOf(SourceSnapshot snapshot) =>
        $"{snapshot.RunKey} {snapshot.StyleKey} {snapshot.StaticKey}";

    private (string?, Task) Current()
    {
        lock (gate)
            return (version, changed.Task);
    }
}
