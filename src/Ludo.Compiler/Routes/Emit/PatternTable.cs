namespace Ludo.Compiler;

/// <summary>Gives each distinct pattern of the routes one object, made when it is first used.</summary>
internal sealed class PatternTable
{
    private readonly Dictionary<string, string> names = [];
    private readonly Dictionary<string, string> byRegex = [];

    /// <summary>C# for the cheapest <c>PathPattern</c> that tests a regex.</summary>
    public string Test(string regex)
    {
        if (byRegex.TryGetValue(regex, out var known))
            return known;

        var pattern = RouteRegex.AsRun(regex) is { } run
            ? Declare("CharacterRun", $"{CodeWriter.Literal(run.Characters)}, {run.Min}, {run.Max}")
            : Regex(regex);
        byRegex[regex] = pattern;
        return pattern;
    }

    /// <summary>C# for a <c>RegexPattern</c>.</summary>
    public string Regex(string regex) => Declare("RegexPattern", CodeWriter.Literal(regex));

    /// <summary>C# for a route's <c>HostPattern</c>.</summary>
    public string Host(PathSyntax path)
    {
        static string Text(IEnumerable<PathPart> parts) =>
            CodeWriter.Literal(string.Concat(parts.OfType<LiteralPart>().Select(part => part.Text.ToLowerInvariant())));
        if (path.Host.OfType<CapturePart>().FirstOrDefault() is not { } capture)
            return Declare("HostPattern", Text(path.Host));
        var before = path.Host.TakeWhile(part => part is LiteralPart);
        var after = path.Host.SkipWhile(part => part is LiteralPart);
        return Declare(
            "HostPattern",
            $"{Text(before)}, {Text(after)}, {(capture.Regex is null ? "null" : Test(capture.Regex))}"
        );
    }

    public string Emit()
    {
        var code = Code.NewFile().Line("namespace LudoGenerated;");
        foreach (var pair in names)
            code.Line($"internal static class {pair.Value} {{ public static readonly {pair.Key}; }}");
        return code.ToString();
    }

    private string Declare(string type, string arguments)
    {
        var declaration = $"{Code.Services}{type} Value = new({arguments})";
        if (!names.TryGetValue(declaration, out var name))
            names[declaration] = name = StableName.Of("Pattern", declaration);
        return $"global::LudoGenerated.{name}.Value";
    }
}
