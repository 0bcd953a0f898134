using System.ComponentModel;

namespace Ludo.CompilerServices;

/// <summary>A part of the URL that <c>#{jsAction}</c> builds.</summary>
/// <param name="Text">Encoded text of the path, or the name of a query parameter.</param>
/// <param name="Placeholder">The member of the script's argument that gives the value.</param>
/// <param name="Values">The values that the template gives instead.</param>
/// <param name="IsMany">Whether it is a list in the query, or several segments in the path.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record ScriptPart(string Text, string? Placeholder = null, IEnumerable<string>? Values = null, bool IsMany = false)
{
    /// <summary>Values as a URL spells them, but not yet encoded.</summary>
    public static IEnumerable<string> Spell<T, TFormat>(IEnumerable<T>? values)
        where TFormat : IValueFormat<T> =>
        (values ?? []).Where(value => value is not null).Select(value => TFormat.Write(value, new char[ValueFormats.ScratchLength]).ToString());

    /// <summary>A value that may be missing, as a list.</summary>
    public static IEnumerable<T> Present<T>(T? value)
        where T : struct => value is { } present ? [present] : [];
}

// Routes for scripts.
public sealed partial class Page
{
    private const string Encode = "e=v=>v==null?\"\":encodeURIComponent(v instanceof Date?v.toISOString():v)";

    /// <summary><c>#{jsAction}</c>: a function from an object of values to a URL. With a method, <c>#{jsRoute}</c>.</summary>
    public void ScriptRoute(Escaping place, Call root, bool isAbsolute, ScriptPart[] path, ScriptPart[] query, string? method)
    {
        var url = string.Join('+', path.Select(PathCode).Prepend(Quote(isAbsolute ? Absolute(root) : Relative(root))));
        var pairs = string.Join(',', query.Select(QueryCode));
        var function = $"(function(o){{o=o||{{}};const {Encode},q=[].concat({pairs}).join(\"&\");return {url}+(q?\"?\"+q:\"\")}})";
        Write(place == Escaping.HandlerValue ? Escaping.Attribute : Escaping.None, method is null ? function : $"({{url:{function},method:{Quote(method)}}})");
    }

    private static string Quote(string text) => $"\"{Escaper.ScriptString.Escape(text)}\"";

    private static string PathCode(ScriptPart part) => part switch
    {
        { Placeholder: null, Values: null } => Quote(part.Text),
        _ => $"e({(part.Placeholder is { } name ? $"o[{Quote(name)}]" : Quote(part.Values!.FirstOrDefault() ?? ""))})"
            + (part.IsMany ? ".replace(/(?!^)%2F/g,\"/\")" : ""),
    };

    private static string QueryCode(ScriptPart part)
    {
        var values = part.Placeholder is { } name
            ? $"[].concat(o[{Quote(name)}]??{(part.IsMany ? "[]" : "\"\"")})"
            : $"[{string.Join(',', part.Values!.Select(Quote))}]";
        return $"{values}.map(v=>{Quote(Uri.EscapeDataString(part.Text) + "=")}+e(v))";
    }
}
