using System.Data.Common;
using System.Diagnostics;

namespace Ludo.Dev;

/// <summary>
/// The page for an exception: the application's own frames first, with their source, then the request.
/// </summary>
internal static class ExceptionPage
{
    private static readonly string[] SqliteSchemaErrors = ["no such table", "no such column", "has no column named"];

    /// <summary>With no request, the exception kept the application from starting.</summary>
    public static Report For(string folder, Exception exception, HttpContext? http, FrameLocations? locations = null)
    {
        if (exception is LudoException error && (http is null || error.File is not null))
        {
            var file = error.File is null
                ? null
                : Path.GetRelativePath(folder, Path.GetFullPath(error.File, folder)).Replace('\\', '/');
            var cause = AppDiagnostic.Of(error) with { File = file };
            return DiagnosticPage.For(folder, [cause]) with { Causes = [cause] };
        }

        List<Exception> chain = [];
        for (var current = exception; current is not null; current = current.InnerException)
            chain.Add(current);
        var page = new ReportWriter(
            exception.GetType().Name + (http is null ? " while starting" : ""),
            exception.Message
        );
        foreach (var inner in chain.Skip(1))
            page.Paragraph($"Caused by {inner.GetType().Name}: {inner.Message}", "fix");
        if (chain.OfType<DbException>().Any(IsUnknownToSchema))
        {
            page.Paragraph(
                "If the model has changed, "
                    + "run 'ludo evolutions new' to draft the script that brings the database up to it.",
                "fix"
            );
            if (http is not null)
                page.Markup($"<p><a href=\"{ReportWriter.Escape(DraftLink(http.Request))}\">Show the draft</a></p>");
        }

        var frames = chain
            .AsEnumerable()
            .Reverse()
            .SelectMany(current => new StackTrace(current, fNeedFileInfo: true).GetFrames())
            .Select(frame => AppFrame.Of(frame, locations ?? new FrameLocations(), folder))
            .OfType<AppFrame>()
            .Distinct()
            .ToList();
        foreach (var frame in frames.Take(1).Union(frames.Where(frame => frame.IsTemplate).Take(1)))
            page.Label(ReportWriter.Place(frame.File, frame.Line, frame.Column))
                .Source(folder, frame.File, frame.Line, frame.Column, 0);
        if (frames.Count > 1)
            page.Heading("Your code, innermost first")
                .Table([.. frames.Take(30).Select(frame => new[] { $"{frame.File}:{frame.Line}", frame.Method })]);
        if (http is not null)
            page.Heading("The request").Table([.. Describe(http)]).Markup($"<p>{DevLinks.Of(http)}</p>");
        return page.Folded("The whole stack trace", exception.ToString()).Finish();
    }

    private static string DraftLink(HttpRequest request)
    {
        var back = HttpMethods.IsGet(request.Method) ? $"{request.Path}{request.QueryString}" : "/";
        return $"{request.PathBase}/@evolutions?draft=&back={Uri.EscapeDataString($"{request.PathBase}{back}")}";
    }

    // PostgreSQL's and MySQL's codes for an unknown table and column. SQLite has only its message.
    private static bool IsUnknownToSchema(DbException failure) =>
        failure.SqlState is "42P01" or "42703" or "42S02" or "42S22"
        || SqliteSchemaErrors.Any(words => failure.Message.Contains(words, StringComparison.Ordinal));

    private static IEnumerable<string[]> Describe(HttpContext http)
    {
        yield return [http.Request.Method, MaskedRequest.Path(http)];
        if (http.GetEndpoint() is LudoEndpoint { Route.Info: var route })
            yield return ["route", $"{route.Path}  {route.Action}"];
        foreach (var row in MaskedRequest.Parameters(http).Concat(MaskedRequest.Headers(http)))
            yield return row;
    }
}
