using System.Diagnostics;
using Ludo.CompilerServices;
using Ludo.Extensibility;

namespace Ludo.Dev;

/// <summary>Records each request with its queries, apart from those for static files and dev pages.</summary>
internal sealed class RequestRecorder(FrameLocations locations) : IQueryObserver
{
    private readonly string applicationFolder = Environment.CurrentDirectory;
    private readonly AsyncLocal<RunningRequest?> current = new();

    private RunningRequest? Current => current.Value is { HasEnded: false } request ? request : null;

    public string? FindSource()
    {
        if (Current is null)
            return null;

        var innermost = new StackTrace(fNeedFileInfo: true)
            .GetFrames()
            .TakeWhile(frame => !ResumesAwaiter(frame))
            .Select(frame => AppFrame.Of(frame, locations, applicationFolder))
            .FirstOrDefault(frame => frame is not null);
        return innermost is null ? null : $"{innermost.File}:{innermost.Line}";
    }

    public void Record(ExecutedQuery query) => Current?.Add(query);

    public async Task Follow(HttpContext http, RequestDelegate next, RequestFolder folder)
    {
        var request = new RunningRequest(folder.NextId());
        current.Value = request;
        void Save(int status)
        {
            if (IsListed(http))
                folder.Save(request.Snapshot(http, status));
        }

        // So a request is listed by the time its client has the response, and a socket while it is open.
        http.Response.OnStarting(() =>
        {
            if (!request.HasEnded)
                Save(http.Response.StatusCode);
            return Task.CompletedTask;
        });

        var hasThrown = true;
        try
        {
            await next(http);
            hasThrown = false;
        }
        finally
        {
            request.HasEnded = true;
            var becomesError = hasThrown && !http.Response.HasStarted;
            Save(becomesError ? StatusCodes.Status500InternalServerError : http.Response.StatusCode);
        }
    }

    // What lies below this frame did not call the query. It is the method whose end the query was waiting for.
    private static bool ResumesAwaiter(StackFrame frame) =>
        frame.GetMethod() is { Name: "RunContinuations" } method && method.DeclaringType == typeof(Task);

    private static bool IsListed(HttpContext http)
    {
        var route = (http.GetEndpoint() as LudoEndpoint)?.Route;
        if (route is StaticRoute)
            return false;

        var path = http.Request.Path.Value?.TrimEnd('/');
        var isBrowsersOwn = route is null && path == "/favicon.ico";
        var isDevPage = DevServices.PackagePages.Any(page =>
            $"{path}/".StartsWith($"{page}/", StringComparison.Ordinal)
        );
        return !isBrowsersOwn && !isDevPage;
    }
}
