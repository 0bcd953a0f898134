using System.Text.RegularExpressions;

namespace Ludo.Cli.Generators;

/// <summary>Adds a link to the layout's navigation.</summary>
internal static partial class LayoutEditor
{
    public const string Path = "app/views/main.html";

    /// <summary>Adds a link at the end of the first <c>nav</c>, which is made if there is none.</summary>
    /// <param name="file">The layout.</param>
    /// <param name="action">Where it leads: <c>Tickets.index</c>.</param>
    /// <param name="key">The message with its text.</param>
    /// <returns>False if the layout has no place for it.</returns>
    public static bool AddLink(TextFile file, string action, string key)
    {
        // Comments become blanks, so that positions stay as they are.
        var html = Comment().Replace(file.Text, comment => new string(' ', comment.Length));
        if (Regex.IsMatch(html, $@"[@{{]{Regex.Escape(action)}\(", RegexOptions.IgnoreCase))
            return true;

        var link = $"<a href=\"@{{{action}()}}\">&{{'{key}'}}</a>";
        if (Nav().Match(html) is { Success: true } nav)
        {
            if (nav.Groups["list"] is { Success: true } list)
                InsertBefore(file, list.Index, $"<li>{link}</li>");
            else
                InsertBefore(file, nav.Groups["end"].Index, link);
            return true;
        }

        if (Body().Match(html) is not { Success: true } body)
            return false;
        var unit = file.IndentUnit(2);
        var indent = file.IndentAt(body.Index) + unit;
        file.Insert(body.Index + body.Length, $"\n{indent}<nav>\n{indent}{unit}{link}\n{indent}</nav>");
        return true;
    }

    // On a line of its own, if the closing tag has one.
    private static void InsertBefore(TextFile file, int closingTag, string element)
    {
        var lineStart = file.LineStart(closingTag);
        var indent = file.IndentAt(closingTag);
        if (lineStart + indent.Length == closingTag)
            file.Insert(lineStart, $"{indent}{file.IndentUnit(2)}{element}\n");
        else
            file.Insert(closingTag, $" {element}");
    }

    [GeneratedRegex(@"<!--.*?-->|\*\{.*?\}\*", RegexOptions.Singleline)]
    private static partial Regex Comment();

    [GeneratedRegex(
        @"<nav\b(?:(?<list></[uo]l\s*>)|.)*?(?<end></nav\s*>)",
        RegexOptions.Singleline | RegexOptions.IgnoreCase
    )]
    private static partial Regex Nav();

    [GeneratedRegex("""<body\b(?:"[^"]*"|'[^']*'|[^>"'])*>""", RegexOptions.IgnoreCase)]
    private static partial Regex Body();
}
