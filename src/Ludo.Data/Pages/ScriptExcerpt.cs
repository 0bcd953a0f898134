using System.Globalization;
using static System.Net.WebUtility;

namespace Ludo.Data;

/// <summary>Shows the lines of a script around the one that failed.</summary>
internal static class ScriptExcerpt
{
    private const int LinesAround = 4;
    private const int MaxLineLength = 300;

    /// <summary>Empty if the file cannot be read.</summary>
    public static string Html(string path, int line)
    {
        string[] lines;
        try
        {
            lines = TextDecoding.Decode(File.ReadAllBytes(path)).TrimEnd('\n').Split('\n');
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return "";
        }

        var shown =
            from each in lines.Index()
            let number = each.Index + 1
            where Math.Abs(number - line) <= LinesAround
            let text = each.Item.Length > MaxLineLength ? each.Item[..MaxLineLength] + "…" : each.Item
            let html = string.Create(
                CultureInfo.InvariantCulture,
                $"""<span class="quiet">{number, 4}</span>  {HtmlEncode(text)}"""
            )
            select number == line ? $"""<strong class="marked">{html}</strong>""" : html;
        return $"<pre>{string.Join('\n', shown)}</pre>";
    }
}
