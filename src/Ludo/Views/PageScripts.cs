using System.ComponentModel;

namespace Ludo.CompilerServices;

/// <summary>Writes routes and messages as JavaScript.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct PageScripts
{
    private const string Encode = "e=v=>v==null?\"\":encodeURIComponent(v instanceof Date?v.toISOString():v)";

    private readonly Page page;

    internal PageScripts(Page page) => this.page = page;

    /// <summary>The template's <c>nonce</c>; null outside a request, or unless the conf's policy has one.</summary>
    public string? Nonce => page.Http is { } http ? page.Services?.SecurityHeaders.NonceOf(http) : null;

    /// <summary>Writes the attribute <c>nonce</c>, if there is a nonce.</summary>
    public void NonceAttribute()
    {
        if (Nonce is not { } nonce)
            return;
        page.Literal(" nonce=\""u8);
        page.Buffer.Append(nonce);
        page.Literal("\""u8);
    }

    /// <summary><c>#{i18n}</c></summary>
    public void Messages(string[]? keys) => page.Buffer.Append(ScriptMessages.For(page.Messages, keys));

    /// <summary><c>#{jsAction}</c>: a function from values to a URL. With a method, <c>#{jsRoute}</c>.</summary>
    public void Route(
        Escaping escaping,
        Call root,
        bool isAbsolute,
        ScriptPart[] path,
        ScriptPart[] query,
        string? method
    )
    {
        var rootUrl = isAbsolute ? page.Links.Absolute(root) : page.Links.Relative(root);
        var url = string.Join('+', path.Select(PathCode).Prepend(Quote(rootUrl)));
        var pairs = string.Join(',', query.Select(QueryCode));
        var function =
            $"(function(o){{o=o||{{}};const {Encode},q=[].concat({pairs}).join(\"&\");"
            + $"return {url}+(q?\"?\"+q:\"\")}})";
        var code = method is null ? function : $"({{url:{function},method:{Quote(method)}}})";
        page.Write(escaping == Escaping.HandlerValue ? Escaping.Attribute : Escaping.None, code);
    }

    private static string Quote(string text) => $"\"{Escaper.ScriptString.Escape(text)}\"";

    private static string PathCode(ScriptPart part)
    {
        if (part is { Placeholder: null, Values: null })
            return Quote(part.Text);

        var value = part.Placeholder is { } name ? $"o[{Quote(name)}]" : Quote(part.Values!.FirstOrDefault() ?? "");
        var keepSlashes = part.IsMany ? ".replace(/(?!^)%2F/g,\"/\")" : "";
        return $"e({value}){keepSlashes}";
    }

    private static string QueryCode(ScriptPart part)
    {
        var values = part.Placeholder is { } name
            ? $"[].concat(o[{Quote(name)}]??{(part.IsMany ? "[]" : "\"\"")})"
            : $"[{string.Join(',', part.Values!.Select(Quote))}]";
        return $"{values}.map(v=>{Quote(Uri.EscapeDataString(part.Text) + "=")}+e(v))";
    }
}
