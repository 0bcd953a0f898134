namespace Ludo.Compiler;

/// <summary>Reads <c>staticDir:</c>, <c>staticFile:</c> and Play 2's <c>Assets.at</c> as one kind of route.</summary>
internal static class StaticRoutes
{
    /// <summary>Whether a line names Play 2's controller of static files.</summary>
    public static bool IsAssets(ActionSyntax syntax) =>
        ActionFinder.WithoutImplied(syntax.Controller.Text).Equals("Assets", StringComparison.OrdinalIgnoreCase)
        && syntax.Action.Text.ToLowerInvariant() is "at" or "versioned";

    /// <summary>Returns null after reporting an error.</summary>
    public static RouteModel? Bind(RouteLine line, StaticSyntax syntax, List<DiagnosticInfo> diagnostics)
    {
        var path = line.Path!;
        if (path.Parts.OfType<CapturePart>().FirstOrDefault() is { } capture)
            return Reject(
                capture.Span,
                "The path of a static route holds no value. "
                    + "Write the prefix alone, as in 'GET /public/ staticDir:public'.",
                diagnostics
            );
        if (!syntax.IsFolder)
            return Bind(line, path, syntax.Path, "", syntax.Path.Text, null, diagnostics);

        var prefix = string.Concat(path.Parts.Cast<LiteralPart>().Select(part => part.Text)).TrimEnd('/') + "/";
        var withFile = new PathSyntax(
            path.Host,
            [new LiteralPart(prefix), new CapturePart("file", ".*", SpansSegments: true, line.PathText.Span)],
            false
        );
        return Bind(line, withFile, syntax.Path, syntax.Path.Text, null, null, diagnostics);
    }

    /// <summary>Returns null after reporting an error.</summary>
    public static RouteModel? BindAssets(RouteLine line, ActionSyntax syntax, List<DiagnosticInfo> diagnostics)
    {
        ValueSyntax? Given(string name) =>
            syntax.Arguments.FirstOrDefault(argument => argument.Name.Text == name)?.Value;
        var folder = Given("path");
        var file = Given("file")?.Items.FirstOrDefault();
        var captures = line.Path!.Parts.OfType<CapturePart>().ToList();
        if (file is null ? captures is not [{ Name: not null }] : captures.Count > 0)
            return Reject(
                line.PathText.Span,
                "Assets needs one file name. Write '/assets/*file', or fix it with file=\"name\" and a path "
                    + "with no value.",
                diagnostics
            );

        var action = syntax.Action.Text.Equals("at", StringComparison.OrdinalIgnoreCase) ? "At" : "Versioned";
        return Bind(
            line,
            line.Path,
            folder?.Source ?? syntax.Action,
            folder?.Items.FirstOrDefault() ?? "public",
            file,
            action,
            diagnostics
        );
    }

    private static RouteModel? Bind(
        RouteLine line,
        PathSyntax path,
        Word source,
        string folder,
        string? file,
        string? assetsAction,
        List<DiagnosticInfo> diagnostics
    )
    {
        if (line.Method is not ("GET" or "*"))
            return Reject(line.Span, $"Static files cannot answer {line.Method}. Write GET.", diagnostics);

        List<string> names = [.. $"{folder}/{file}".Split('/', '\\').Where(name => name is not ("" or "."))];
        if (names is [] or ["conf" or "app" or "db"] || names.Any(name => name == ".." || name.Contains(":")))
            return Reject(
                source.Span,
                $"{source.Text} would serve more than static files. "
                    + $"Name a folder or file inside the application, such as public.",
                diagnostics
            );

        var served = file is null ? null : names[^1];
        var inside = Library.PathIn(
            line.Origin?.Library,
            string.Join("/", file is null ? names : names.Take(names.Count - 1))
        );
        var target = new StaticTarget(line.TargetText.Text, inside, served, line.Origin is null ? assetsAction : null);
        return new RouteModel(line with { Method = "GET" }, path, target);
    }

    private static RouteModel? Reject(SourceSpan span, string message, List<DiagnosticInfo> diagnostics)
    {
        diagnostics.Add(new DiagnosticInfo(RouteDiagnostics.BadStaticRoute, span, message));
        return null;
    }
}
