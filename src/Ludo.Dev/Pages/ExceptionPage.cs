using System.Data.Common;
using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Ludo.Dev;

/// <summary>
/// The page for an exception: the application's own frames first, with their source, then the request.
/// </summary>
internal static partial class ExceptionPage
{
    private const string Mask = "********";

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
            page.Paragraph(
                "If the model has changed, "
                    + "run 'ludo evolutions new' to draft the script that brings the database up to it.",
                "fix"
            );

        var frames = chain
            .AsEnumerable()
            .Reverse()
            .SelectMany(current => new StackTrace(current, fNeedFileInfo: true).GetFrames())
            .Select(frame => Frame.Of(frame, locations ?? new FrameLocations(), folder))
            .OfType<Frame>()
            .Distinct()
            .ToList();
        foreach (var frame in frames.Take(1).Union(frames.Where(frame => frame.IsTemplate).Take(1)))
            page.Label(ReportWriter.Place(frame.File, frame.Line, frame.Column))
                .Source(folder, frame.File, frame.Line, frame.Column, 0);
        if (frames.Count > 1)
            page.Heading("Your code, innermost first")
                .Table([.. frames.Take(30).Select(frame => new[] { $"{frame.File}:{frame.Line}", frame.Method })]);
        if (http is not null)
            page.Heading("The request").Table([.. Describe(http)]);
        return page.Folded("The whole stack trace", exception.ToString()).Finish();
    }

    // PostgreSQL's and MySQL's codes for an unknown table and column. SQLite has only its message.
    private static bool IsUnknownToSchema(DbException failure) =>
        failure.SqlState is "42P01" or "42703" or "42S02" or "42S22"
        || SqliteSchemaErrors.Any(words => failure.Message.Contains(words, StringComparison.Ordinal));

    private static IEnumerable<string[]> Describe(HttpContext http)
    {
        var request = http.Request;
        var route = (http.GetEndpoint() as LudoEndpoint)?.Route;
        var path =
            route?.Captures.Any(capture => SecretNames.Contains(capture.Name)) == true
                ? route.Info.Path
                : $"{request.PathBase}{request.Path}";
        yield return [request.Method, path];
        if (route is not null)
            yield return ["route", $"{route.Info.Path}  {route.Info.Action}"];

        var values = new Params(http);
        foreach (var name in values.Names.Take(100))
            yield return [name, DisplayValue(name, string.Join(", ", values.GetAll(name)))];
        foreach (var (name, value) in request.Headers.Where(header => !IgnoredHeader().IsMatch(header.Key)))
            yield return [name + ":", DisplayValue(name, value.ToString())];
    }

    // The previous page's URL can hold any of that page's values.
    private static string DisplayValue(string name, string value)
    {
        if (SecretNames.Contains(name))
            return Mask;
        if (name == "Referer")
            return value.Split('?')[0];

        return value.Length > 200 ? value[..200] + "…" : value;
    }

    [GeneratedRegex(
        "^(sec-|Connection$|Upgrade-Insecure|Accept-Encoding$)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex IgnoredHeader();

    [GeneratedRegex(@"<([^<>]+)>")]
    private static partial Regex OriginalName();

    private sealed record Frame(string File, int Line, int Column, string Method)
    {
        public bool IsTemplate =>
            File.StartsWith("app/views/", StringComparison.Ordinal) && !File.EndsWith(".cs", StringComparison.Ordinal);

        /// <summary>Null for a frame of the framework, a library or generated code.</summary>
        public static Frame? Of(StackFrame frame, FrameLocations locations, string folder)
        {
            if (
                locations.Of(frame) is not var (path, line, column)
                || frame.GetMethod() is not { DeclaringType: { } type } method
            )
                return null;
            var file = Path.GetRelativePath(folder, path).Replace('\\', '/');
            if (file.Split('/') is [".." or "obj", ..] || Path.IsPathRooted(file))
                return null;

            // An async method or a lambda is compiled under a name such as <Show>d__1.
            var original = OriginalName().Match($"{type.Name} {method.Name}");
            while (type is { Name: ['<', ..], DeclaringType: { } outer })
                type = outer;
            var result = new Frame(
                file,
                line,
                column,
                $"{type.Name}.{(original.Success ? original.Groups[1].Value : method.Name)}"
            );
            return result.IsTemplate ? result with { Method = "" } : result;
        }
    }
}
