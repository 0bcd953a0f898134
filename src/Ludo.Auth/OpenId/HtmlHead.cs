using System.Net;

namespace Ludo.Auth;

/// <summary>
/// Reads the tags in a page's head, in one pass. It stops where the body starts, since that may hold what the page's
/// visitors wrote.
/// </summary>
/// <remarks>An HTML parser would build a tree, which can take quadratic time on a hostile page.</remarks>
internal sealed class HtmlHead
{
    private const string Space = " \t\r\n\f";

    private readonly string html;
    private int position;

    private HtmlHead(string html) => this.html = html;

    private ReadOnlySpan<char> Rest => html.AsSpan(position);

    /// <summary>Each <c>link</c> and <c>meta</c> tag, with its attributes.</summary>
    public static List<(string Tag, Dictionary<string, string> Attributes)> Read(string html)
    {
        var page = new HtmlHead(html);
        List<(string, Dictionary<string, string>)> found = [];
        while (page.SkipPast("<"))
        {
            if (page.Rest is ['!' or '?', ..])
            {
                page.SkipPast(page.Rest.StartsWith("!--") ? "-->" : ">");
                continue;
            }

            var tag = page.Rest is ['/', ..] ? page.Take(1) + page.Until(Space + "/>") : page.Until(Space + "/>");
            if (page.Attributes() is not { } attributes)
                break;
            tag = tag.ToLowerInvariant();
            switch (tag)
            {
                case "link" or "meta":
                    found.Add((tag, attributes));
                    break;
                case "title" or "script" or "style" or "noscript" or "template":
                    page.SkipPast("</" + tag);
                    break;
                case "html" or "head" or "base" or "/link" or "/meta" or "/base":
                    break;
                default:
                    return found;
            }
        }

        return found;
    }

    // Null if the tag is never closed.
    private Dictionary<string, string>? Attributes()
    {
        Dictionary<string, string> attributes = new(StringComparer.OrdinalIgnoreCase);
        for (Skip(Space + "/"); Rest is [not '>', ..]; Skip(Space + "/"))
        {
            var name = Take(1) + Until(Space + "/>=");
            var value = "";
            Skip(Space);
            if (Rest is ['=', ..])
            {
                Take(1);
                Skip(Space);
                var quote = Rest is ['"' or '\'', ..] ? Take(1) : null;
                value = Until(quote ?? Space + ">");
                if (quote is not null)
                    Take(1);
            }

            attributes.TryAdd(name, WebUtility.HtmlDecode(value).Trim());
        }

        return Take(1) == ">" ? attributes : null;
    }

    private bool SkipPast(string text)
    {
        var index = Rest.IndexOf(text, StringComparison.OrdinalIgnoreCase);
        position = index < 0 ? html.Length : position + index + text.Length;
        return index >= 0;
    }

    private void Skip(string characters)
    {
        var index = Rest.IndexOfAnyExcept(characters);
        position += index >= 0 ? index : Rest.Length;
    }

    private string Until(string characters)
    {
        var index = Rest.IndexOfAny(characters);
        return Take(index >= 0 ? index : Rest.Length);
    }

    private string Take(int count)
    {
        var text = Rest[..Math.Min(count, Rest.Length)].ToString();
        position += text.Length;
        return text;
    }
}
