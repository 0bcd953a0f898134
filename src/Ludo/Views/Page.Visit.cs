namespace Ludo.CompilerServices;

// What a page knows of its visitor, and its messages.
public sealed partial class Page
{
    /// <summary>The template's <c>session</c>; empty outside a request.</summary>
    public Session Session => http is null ? new Session(null) : Own(Visit.Of(http).Session);

    /// <summary>The template's <c>flash</c>; empty outside a request.</summary>
    public Flash Flash => http is null ? new Flash(null) : Own(Visit.Of(http).Flash);

    /// <summary>The template's <c>params</c>; empty outside a request.</summary>
    public Params Params => Own(new Params(http));

    /// <summary>The template's <c>messages</c>.</summary>
    public Messages Messages
    {
        get => field ??= Services?.Languages is not { } languages ? Messages.BuiltIn : Lang is null ? languages.Of(http) : languages[Lang];
        internal init;
    }

    /// <summary>The language that the view was told to use, if any.</summary>
    internal string? Lang { get; init; }

    /// <summary><c>&amp;{...}</c>. In HTML, the message's own text is markup, and its arguments are not.</summary>
    public object Message(string? key, params object?[]? arguments)
    {
        if (key is null || Messages.Find(key) is not { } message) return key ?? "";
        var isHtml = Format == "html";
        var text = message.Plain ?? new MessageWriter(Messages, arguments ?? [null], this, isHtml).Write(message.Parts);
        return isHtml ? Markup.Escaped(text) : text;
    }

    /// <summary><c>#{i18n}</c></summary>
    public void ScriptMessages(string[]? keys) => output.Append(Ludo.ScriptMessages.For(Messages, keys));
}
