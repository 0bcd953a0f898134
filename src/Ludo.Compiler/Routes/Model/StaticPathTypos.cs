namespace Ludo.Compiler;

/// <summary>Finds a static route that serves nothing because its folder or file is misspelt.</summary>
/// <remarks>A path that is near no other is left alone, since the application may fill it at run time.</remarks>
internal static class StaticPathTypos
{
    public static EquatableArray<DiagnosticInfo> Find(RouteSet set, IEnumerable<SourceFile> fileLists)
    {
        var files = fileLists.SelectMany(list => list.Text.Replace('\\', '/').Split('\n')).ToList();
        var folders = new HashSet<string>(files.SelectMany(FoldersOf));
        var served = set.Routes.Where(route => route is { Target: StaticTarget, Line.Origin: null }).ToList();
        var servedPaths = served.Select(PathOf).ToList();

        List<DiagnosticInfo> diagnostics = [];
        foreach (var route in served)
        {
            var path = PathOf(route);
            IEnumerable<string> existing = route.Target is StaticTarget { File: null } ? folders : files;
            if (existing.Contains(path) || Nearest(path, existing.Except(servedPaths)) is not { } meant)
                continue;

            var message = $"The application has no '{path}', so this route serves nothing. Did you mean '{meant}'?";
            diagnostics.Add(
                new DiagnosticInfo(RouteDiagnostics.MisspeltStaticPath, route.Line.TargetText.Span, message)
            );
        }

        return [.. diagnostics];
    }

    // One part must be a typo of its counterpart: public/js is near public/css only as a whole.
    private static string? Nearest(string path, IEnumerable<string> candidates)
    {
        var parts = path.Split('/');
        bool DiffersByATypo(string candidate)
        {
            var others = candidate.Split('/');
            if (others.Length != parts.Length)
                return false;
            var different = Enumerable.Range(0, parts.Length).Where(i => parts[i] != others[i]).ToList();
            return different is [var at]
                && parts[at].Length > 3
                && Suggestions.Nearest(parts[at], [others[at]]) is not null;
        }

        return Suggestions.Nearest(path, candidates.Where(DiffersByATypo));
    }

    private static string PathOf(RouteModel route)
    {
        var target = (StaticTarget)route.Target;
        return $"{target.Folder}/{target.File}".Trim('/');
    }

    private static IEnumerable<string> FoldersOf(string file)
    {
        for (var end = file.LastIndexOf('/'); end > 0; end = file.LastIndexOf('/', end - 1))
        {
            yield return file.Substring(0, end);
        }
    }
}
