namespace Ludo.Compiler;

/// <summary>Joins an application's routes files into one list of lines, each included one under its prefix.</summary>
internal sealed class RoutesIncludes
{
    private const string Root = "conf/routes";
    private const int MaxDepth = 32;
    private const int MaxLines = 100_000;

    private readonly ILookup<string, RoutesSyntax> files;
    private readonly List<RouteLine> lines = [];
    private readonly List<DiagnosticInfo> diagnostics = [];
    private readonly List<RoutesSyntax> open = [];
    private readonly List<(string, string)> mounts = [];
    private int visited;

    private RoutesIncludes(IEnumerable<RoutesSyntax> files) =>
        this.files = files.ToLookup(file => file.FileName, StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether a path inside the project is that of a routes file.</summary>
    public static bool IsRoutesFile(string name) =>
        name.ToLowerInvariant().Split('/') switch
        {
            ["conf", "routes"] or ["modules", _, "conf", "routes"] => true,
            ["conf", .., var last] => last.EndsWith(".routes", StringComparison.Ordinal),
            _ => false,
        };

    public static RoutesSyntax Flatten(IEnumerable<RoutesSyntax> files)
    {
        var includes = new RoutesIncludes(files);
        if (includes.files[Root].FirstOrDefault() is { } root)
            includes.Add(root, null);
        return new RoutesSyntax(Root, [.. includes.lines], [.. includes.diagnostics.Distinct()])
        {
            Mounts = [.. includes.mounts],
        };
    }

    private static bool IsRootOfModule(RoutesSyntax file) =>
        file.FileName.ToLowerInvariant().Split('/') is ["modules", _, "conf", "routes"];

    private static string NameOf(RoutesSyntax file)
    {
        var parts = file.FileName.Split('/');
        if (IsRootOfModule(file))
            return parts[1];

        var underConf = parts.Skip(parts[0] == "modules" ? 3 : 1);
        return Path.ChangeExtension(string.Join(".", underConf), null);
    }

    private void Add(RoutesSyntax file, RouteLine? mount)
    {
        open.Add(file);
        diagnostics.AddRange(file.Diagnostics);
        if (file.Origin is { } origin && IsRootOfModule(file))
            RecordMount(origin.Library, mount!);
        foreach (var written in file.Lines)
        {
            visited++;
            if (visited == MaxLines)
                Report(written.TargetText, $"The routes come to more than {MaxLines} lines. Include fewer files.");
            if (visited >= MaxLines)
                break;
            var line = mount is null ? written : Under(mount, written);
            if (line is { Target: IncludeSyntax include, Path: not null })
                Include(line, include.Name);
            else
                lines.Add(line);
        }

        open.RemoveAt(open.Count - 1);
    }

    // A library's own links are made without the application's routes, by putting this prefix in front.
    private void RecordMount(string library, RouteLine mount)
    {
        if (mount.Path is { Host: [], Parts: var parts } && parts.All(part => part is LiteralPart))
            mounts.Add((library, string.Concat(parts.Cast<LiteralPart>().Select(part => part.Text)).TrimEnd('/')));
        else
            Report(
                mount.PathText,
                $"The module '{library}' could not link to its own pages under a host or a value. "
                    + $"Mount it under a plain path."
            );
    }

    private void Include(RouteLine mount, Word name)
    {
        var others = files
            .SelectMany(same => same)
            .Where(file =>
                !file.FileName.Equals(Root, StringComparison.OrdinalIgnoreCase)
                && (file.Origin == mount.Origin || IsRootOfModule(file))
            )
            .OrderBy(file => file.Origin != mount.Origin);
        if (name.Text == "*")
        {
            foreach (var module in others.Where(IsRootOfModule).OrderBy(NameOf, StringComparer.Ordinal))
            {
                var path = "/" + NameOf(module);
                var inner = mount with
                {
                    PathText = mount.PathText with { Text = path },
                    Path = new PathSyntax([], [new LiteralPart(PathParser.Encode(path))], false),
                };
                if (!open.Contains(module))
                    Add(module, Under(mount, inner));
            }

            return;
        }

        var wanted = name.Text.EndsWith(".Routes", StringComparison.OrdinalIgnoreCase)
            ? name.Text.Substring(0, name.Text.Length - ".Routes".Length)
            : name.Text;
        var found = others.FirstOrDefault(file => NameOf(file).Equals(wanted, StringComparison.OrdinalIgnoreCase));
        if (found is null)
        {
            Report(
                name,
                $"There are no routes called '{wanted}'. "
                    + Suggestions.DidYouMean(wanted, others.Select(NameOf), $"Create conf/{wanted}.routes.")
            );
            lines.Add(mount with { Target = null });
        }
        else if (open.Any(file => ReferenceEquals(file, found)))
        {
            Report(name, $"{found.FileName} would include itself. Remove this line.");
        }
        else if (open.Count == MaxDepth)
        {
            Report(name, $"Routes files are nested more than {MaxDepth} deep. Include this one from higher up.");
        }
        else
        {
            Add(found, mount);
        }
    }

    private static RouteLine Under(RouteLine mount, RouteLine line)
    {
        if (line.Path is not { } path)
            return line;
        var prefix = mount.Path!.Parts.ToList();
        if (prefix[^1] is LiteralPart last)
            prefix[^1] = last with { Text = last.Text.TrimEnd('/') };
        var prefixText = mount.PathText.Text.TrimEnd('?').TrimEnd('/');

        // Play 1 serves an included "/" with the slash and Play 2 without, so both are matched.
        var isIndex =
            path.Parts is [LiteralPart { Text: "/" }]
            && prefix is not [LiteralPart { Text: "" }]
            && line.Target is not StaticSyntax;
        var slash = path.Host.Count > 0 ? Math.Max(0, line.PathText.Text.IndexOf('/')) : 0;
        return line with
        {
            Path = new PathSyntax(
                path.Host.Count > 0 ? path.Host : mount.Path.Host,
                isIndex ? [.. prefix] : [.. prefix, .. path.Parts],
                isIndex || path.OptionalSlash
            ),
            PathText = line.PathText with
            {
                Text = isIndex ? prefixText + "/?" : line.PathText.Text.Insert(slash, prefixText),
            },
            Modifiers = [.. mount.Modifiers.Union(line.Modifiers)],
        };
    }

    private void Report(Word word, string message) =>
        diagnostics.Add(new DiagnosticInfo(RouteDiagnostics.BadInclude, word.Span, message));
}
