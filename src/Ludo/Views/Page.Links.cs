namespace Ludo.CompilerServices;

// #{a}
public sealed partial class Page
{
    private static readonly Call ConfirmCall = new("GET", ConfirmScript.Path);

    // Vue moves the children of a <template> out of its content.
    private static ReadOnlySpan<byte> SubmitCode =>
        "{const t=this.previousElementSibling.firstChild;"u8
        + "document.body.appendChild((t.content.firstChild??t.firstChild).cloneNode(true)).submit()}return false"u8;

    /// <summary>Opens the element up to its further attributes, and tells whether it has a form to submit.</summary>
    public bool OpenLink(Call call, bool isAbsolute = false)
    {
        if (call.Method is "GET" or "HEAD") return OpenLink(isAbsolute ? Absolute(call) : Relative(call));

        // A browser drops a form inside a form, and ends a paragraph at one. In a <template> it does neither.
        // The span keeps that beside the link: at the start of a document it would go into the head.
        Literal("<span hidden><template>"u8);
        var writeToken = OpenForm(call, null, isAbsolute);
        Literal(" hidden>"u8);
        writeToken();
        Literal("</form></template></span><a href=\"#\""u8);
        return true;
    }

    /// <summary>The same for a URL that is given as text.</summary>
    public bool OpenLink(string? url)
    {
        Literal("<a href=\""u8);
        Write(Escaping.UrlStart, url);
        Literal("\""u8);
        return false;
    }

    /// <summary>Writes the handler of a link that submits, and has none of its own.</summary>
    public void SubmitOnClick()
    {
        Literal(" onclick=\""u8);
        Literal(SubmitCode);
        Literal("\""u8);
    }

    /// <summary>Starts the link's own <c>onclick</c> code, which may cancel the submission.</summary>
    public void BeginOwnHandler() => Literal("if((()=&gt;{"u8);

    /// <summary>Ends what <see cref="BeginOwnHandler"/> started. The line break ends a comment.</summary>
    public void EndOwnHandler()
    {
        Literal("&#10;})()!==false&amp;&amp;!event.defaultPrevented)"u8);
        Literal(SubmitCode);
    }

    /// <summary>The URL of the script that a link with <c>confirm:</c> needs.</summary>
    public string ConfirmScriptUrl() => Relative(ConfirmCall);
}
