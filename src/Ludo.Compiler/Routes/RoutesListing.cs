namespace Ludo.Compiler;

/// <summary>Routes as they are written, for the command line. No controller is needed to read them.</summary>
internal sealed record RoutesListing(EquatableArray<ListedRoute> Routes, EquatableArray<DiagnosticInfo> Diagnostics)
{
    /// <summary>One file's route and include lines.</summary>
    public static RoutesListing Read(SourceFile file) => Of(RoutesParser.Parse(file));

    /// <summary>An application's routes in the order that they are tried, with includes followed.</summary>
    public static RoutesListing ReadApplication(IReadOnlyList<SourceFile> routesFiles) =>
        Of(RoutesIncludes.Flatten(routesFiles.Select(RoutesParser.Parse)));

    private static RoutesListing Of(RoutesSyntax syntax) =>
        new(
            [
                .. syntax.Lines.Select(line => new ListedRoute(
                    line.Method,
                    line.PathText.Text,
                    line.TargetText.Text,
                    line.Span
                )),
            ],
            syntax.Diagnostics
        );
}

/// <summary>One line of a <see cref="RoutesListing"/>.</summary>
internal sealed record ListedRoute(string Method, string Path, string Action, SourceSpan Span);
