using System.ComponentModel;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Ludo.CompilerServices;

/// <summary>Writes the URLs of a page, and the element of <c>#{a}</c>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct PageLinks
{
    private static readonly Call Root = new("GET", "");
    private static readonly Call ConfirmCall = new("GET", ConfirmScript.Path);

    private readonly Page page;

    internal PageLinks(Page page) => this.page = page;

    // It submits at most once in two seconds, as ConfirmScript does. Vue moves the children of a <template> out of its
    // content.
    private static ReadOnlySpan<byte> SubmitCode =>
        "{if(this.ludoSent+2e3&gt;Date.now())return false;this.ludoSent=Date.now();"u8
        + "const t=this.previousElementSibling.firstChild;"u8
        + "document.body.appendChild((t.content.firstChild??t.firstChild).cloneNode(true)).submit()}return false"u8;

    private bool ForbidsHandlers =>
        page.Http is { } http && page.Services?.SecurityHeaders.ForbidsHandlers(http.Response) == true;

    /// <summary><c>@{...}</c></summary>
    public string Relative(Call call)
    {
        if (call.IsPlain && page.HasNoPathBase)
            return call.Url;
        return page.Services?.Links.Relative(call, page.Http?.Request) ?? call.Url;
    }

    /// <summary><c>@@{...}</c></summary>
    public string Absolute(Call call) => page.Services?.Links.Absolute(call, page.Http?.Request) ?? call.Url;

    /// <summary><c>@{...}</c> in HTML, for a path that is fixed text around a number. It allocates nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void IdLink<T>(T id, ReadOnlySpan<byte> before, ReadOnlySpan<byte> after)
        where T : IBinaryInteger<T>
    {
        if (!page.HasNoPathBase)
            HtmlEscaper.Write(ref page.Buffer, page.Links.Relative(Root));
        page.Literal(before);
        ValueWriter.WriteNumber(page, Escaping.Attribute, id);
        page.Literal(after);
    }

    /// <summary>The URL of a static file that travels with the page, as in a mail. Elsewhere it is a link.</summary>
    public string Embed(Call file)
    {
        if (page.Embedder is not { } embed)
            return Relative(file);
        var path = file.Library is null ? file.File! : page.Services!.Links.PathOf(file);
        return embed(path) ?? Relative(file);
    }

    /// <summary>Opens the element up to its further attributes, and tells whether it has a form to submit.</summary>
    public bool OpenLink(Call call, bool isAbsolute = false)
    {
        if (call.Method is "GET" or "HEAD")
            return OpenLink(isAbsolute ? Absolute(call) : Relative(call));

        // A browser drops a form inside a form, and ends a paragraph at one. In a <template> it does neither.
        // The span keeps that beside the link: at the start of a document it would go into the head.
        page.Literal("<span hidden><template>"u8);
        var writeToken = page.Forms.Open(call, null, isAbsolute);
        page.Literal(" hidden>"u8);
        writeToken();
        page.Literal("</form></template>"u8);
        if (ForbidsHandlers)
            LoadScript();
        page.Literal("</span><a href=\"#\""u8);
        return true;
    }

    /// <summary>The same for a URL that is given as text.</summary>
    public bool OpenLink(string? url)
    {
        page.Literal("<a href=\""u8);
        page.Write(Escaping.UrlStart, url);
        page.Literal("\""u8);
        return false;
    }

    /// <summary>Writes the handler of a link that submits, and has none of its own.</summary>
    public void SubmitOnClick()
    {
        if (ForbidsHandlers)
        {
            page.Literal(" data-ludo-submit"u8);
            return;
        }

        page.Literal(" onclick=\""u8);
        page.Literal(SubmitCode);
        page.Literal("\""u8);
    }

    /// <summary>Starts the link's own <c>onclick</c> code, which may cancel the submission.</summary>
    public void BeginOwnHandler() => page.Literal("if((()=&gt;{"u8);

    /// <summary>Ends what <see cref="BeginOwnHandler"/> started. The line break ends a comment.</summary>
    public void EndOwnHandler()
    {
        page.Literal("&#10;})()!==false&amp;&amp;!event.defaultPrevented)"u8);
        page.Literal(SubmitCode);
    }

    /// <summary>Writes the script element that a link needs in place of an inline handler.</summary>
    public void LoadScript()
    {
        page.Literal("<script src=\""u8);
        page.Write(Escaping.UrlStart, Relative(ConfirmCall));
        page.Literal("\""u8);
        page.Scripts.NonceAttribute();
        page.Literal("></script>"u8);
    }
}
