using System.Text.RegularExpressions;
using Ludo.Compiler;

namespace Ludo.Cli.Generators;

/// <summary>Adds lines to the routes file.</summary>
internal static partial class RoutesEditor
{
    public const string Path = "conf/routes";

    /// <summary>Adds those routes that are not there yet, above any line that could take their requests.</summary>
    /// <param name="file">The routes file.</param>
    /// <param name="lines">The routes, as a routes file has them.</param>
    /// <exception cref="LudoException">One of the addresses leads to another action.</exception>
    public static void Add(TextFile file, string lines)
    {
        var existing = Read(file.Text);
        var missing = Read(lines).FindAll(route => !IsAmong(route, existing));
        if (missing.Count == 0)
            return;

        var block = Format(missing, file, existing.FirstOrDefault());
        if (existing.Find(IsBroad) is { } broad)
            file.Insert(StartOfEntry(file, broad), block + "\n\n");
        else
            file.Append(block);
    }

    public static List<ListedRoute> Read(string text) =>
        [.. RoutesListing.Read(new Compiler.SourceFile(Path, Path, TextDecoding.Normalize(text))).Routes];

    /// <summary>Whether a route leads to an action, which is given as <c>Tickets.show</c>.</summary>
    public static bool LeadsTo(ListedRoute route, string action) =>
        $".{route.Action.Split('(')[0].Trim()}".EndsWith($".{action}", StringComparison.OrdinalIgnoreCase);

    private static bool IsAmong(ListedRoute route, List<ListedRoute> existing)
    {
        if (existing.Exists(other => LeadsTo(other, route.Action)))
            return true;

        var rival = existing.Find(other => other.Method == route.Method && Shape(other.Path) == Shape(route.Path));
        if (rival is null)
            return false;
        throw new LudoException(
            CliDiagnostics.AlreadyThere,
            $"{route.Method} {route.Path} already leads to {rival.Action}. Remove that route, or choose another name.",
            Path,
            rival.Span.Line
        );
    }

    // Static files come last by custom. A path that starts with a value, or an include, may match anything.
    private static bool IsBroad(ListedRoute route) =>
        route.Action.StartsWith("static", StringComparison.Ordinal)
        || route.Action.StartsWith("module:", StringComparison.Ordinal)
        || route.Method == "->"
        || BroadPath().IsMatch(route.Path);

    private static string Shape(string path) => Capture().Replace(path, "{}");

    private static int IndexOf(ListedRoute route) => route.Span.Line - 1;

    // The comments and modifiers right above a route belong to it.
    private static int StartOfEntry(TextFile file, ListedRoute route)
    {
        var lines = Line().Matches(file.Text);
        var first = IndexOf(route);
        while (first > 0 && lines[first - 1].Value.TrimStart('\uFEFF', ' ', '\t') is ['#' or '+', ..])
            first--;
        return file.LineStart(lines[first].Index);
    }

    // In the columns of the file's first route, or with tabs if that has them.
    private static string Format(List<ListedRoute> routes, TextFile file, ListedRoute? model)
    {
        var line = model is null ? "" : Line().Matches(file.Text)[IndexOf(model)].Value.TrimStart('\uFEFF');
        var columns = Columns().Match(line).Groups;
        if (columns[0].Value.Contains('\t'))
            return string.Join('\n', routes.Select(route => $"{route.Method}\t{route.Path}\t{route.Action}"));

        var methodWidth = Math.Max(columns[1].Length, routes.Max(route => route.Method.Length) + 1);
        var pathWidth = Math.Max(columns[2].Length, routes.Max(route => route.Path.Length) + 2);
        return string.Join(
            '\n',
            routes.Select(route => route.Method.PadRight(methodWidth) + route.Path.PadRight(pathWidth) + route.Action)
        );
    }

    [GeneratedRegex(@"[^\r\n]*(\r\n?|\n|\z)")]
    private static partial Regex Line();

    [GeneratedRegex(@"(\S+\s+)(\S+\s+)")]
    private static partial Regex Columns();

    [GeneratedRegex(@"\{\w+\}|:\w+")]
    private static partial Regex Capture();

    [GeneratedRegex(@"^/([{:*$]|\.[*+])")]
    private static partial Regex BroadPath();
}
