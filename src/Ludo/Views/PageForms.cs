using System.ComponentModel;
using Microsoft.AspNetCore.WebUtilities;

namespace Ludo.CompilerServices;

/// <summary>Writes the form tags, and tracks the form that they refer to.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class PageForms
{
    private static readonly Call ScriptCall = new("GET", FormsScript.Path);

    private readonly Page page;
    private FormField? scope;
    private Form? listed;
    private bool hasScript;
    private bool isOpeningPost;

    internal PageForms(Page page) => this.page = page;

    /// <summary>The template's <c>errors</c>.</summary>
    public IReadOnlyList<FieldError> Errors => Current.Form.Errors;

    /// <summary>Writes the options of <c>#{select}</c>.</summary>
    public PageOptions Options => field ??= new PageOptions(page);

    /// <summary>What names go on from: the row that is being written, the template's form, or the action's.</summary>
    internal FormField Current
    {
        get
        {
            page.UncacheableUses++;
            return scope ?? new FormField(page.Http?.Features.Get<Form>() ?? NoForm, page.Messages);
        }
    }

    private Form NoForm => field ??= new Form<object>();

    /// <summary>Sets the form that tags refer to, until the result is disposed.</summary>
    public Scope Use(Form? other) => Enter(other is null ? scope : new FormField(other, page.Messages));

    /// <summary><c>#{errors}</c>, after which the form needs no summary.</summary>
    public IReadOnlyList<FieldError> ListErrors()
    {
        listed = Current.Form;
        return Errors;
    }

    /// <summary><c>#{field}</c></summary>
    public FormField Field(string name) => Current.At(name);

    /// <summary>
    /// Starts the body of a <c>#{field}</c>, whose control is fitted to its value when the result is disposed.
    /// </summary>
    public FieldBody Watch(FormField field)
    {
        if (field.Member is { Control: "hidden" })
            page.Controls.MarkWritten(field);
        return HandWrittenControls.MayLose(field) ? new FieldBody(page, field, page.Output.BeginCapture()) : default;
    }

    /// <summary><c>#{error}</c></summary>
    public string? Error(string name, string? label = null) =>
        Field(name).Errors is [var first, ..] ? first.In(page.Messages, label) : null;

    /// <summary><c>#{authenticityToken}</c>. Outside a request there is none.</summary>
    public void Token()
    {
        if (page.Http is null)
            return;
        WriteHidden(Csrf.Field, page.Current.Session.AuthenticityToken);

        // Every form that posts has a token, whether #{form} wrote it or not.
        if (CurrentTimeZone.Value is not null && Current.Form.ShownTimesText is { } times)
            WriteHidden(ShownTimes.FieldName, times);
    }

    /// <summary>Opens <c>#{form}</c> up to its further attributes, and returns what writes its hidden fields.</summary>
    public Action Open(Call call, string? method, bool isAbsolute = false)
    {
        var url = isAbsolute ? page.Links.Absolute(call) : page.Links.Relative(call);
        method ??= call.AcceptsAnyMethod ? "POST" : call.Method;
        return Open(url, method, isSameSite: true);
    }

    /// <summary>
    /// The same for a URL that is given as text, or for this page's own. No other site gets the token.
    /// </summary>
    public Action Open(string? url, string? method)
    {
        url ??= page.Current.Request?.QueryString.Value ?? "";
        return Open(url, method ?? "POST", IsLocal(url));
    }

    /// <summary>
    /// Adds <c>enctype</c> to a <c>#{form}</c> whose action the compiler cannot see, if its form has a file.
    /// </summary>
    public void Encoding()
    {
        if (isOpeningPost && Current.Form.Description?.HasFile([]) == true)
            page.Literal(" enctype=\"multipart/form-data\""u8);
    }

    /// <summary>Starts the content of a <c>#{form}</c>.</summary>
    public void Begin()
    {
        if (isOpeningPost)
            WriteScript();
    }

    /// <summary>Ends the content of a <c>#{form}</c>.</summary>
    public void End() => page.UsedControls?.EndForm();

    /// <summary>Sets which options of a <c>#{select}</c> are selected.</summary>
    public void Select(object? value) => Options.Begin(value);

    /// <summary>Opens <c>#{option}</c> up to its further attributes.</summary>
    public void OpenOption(object? value) => Options.Open(value);

    /// <summary>Makes names go on from a field, until the result is disposed.</summary>
    internal Scope Enter(FormField? field)
    {
        var outer = new Scope(this, scope);
        scope = field;
        return outer;
    }

    internal bool HasListedErrors(Form form) => listed == form;

    /// <summary>Loads <see cref="FormsScript"/>, once for a page. A mail runs no scripts.</summary>
    internal void WriteScript()
    {
        if (hasScript || page.Http is null || page.Format != "html" || page.Embedder is not null)
            return;
        hasScript = true;
        new Html(page).Raw("<script").Attribute("src", page.Links.Relative(ScriptCall));
        page.Scripts.NonceAttribute();
        page.Literal(" defer></script>"u8);
    }

    // Browsers read a backslash as a slash, and skip spaces and control characters.
    private static bool IsLocal(string url)
    {
        var normalized = string.Concat(url.Where(c => c > ' ')).Replace('\\', '/');
        var hasHost = normalized.StartsWith("//", StringComparison.Ordinal);
        var hasScheme = normalized.Split('/', '?', '#')[0].Contains(':');
        return !hasHost && !hasScheme;
    }

    private Action Open(string url, string method, bool isSameSite)
    {
        method = method.ToUpperInvariant();
        if (method is not ("GET" or "POST" or "PUT" or "PATCH" or "DELETE"))
        {
            var message = $"A form cannot be sent as {method}. Use GET, POST, PUT, PATCH or DELETE.";
            throw new ArgumentException(message, nameof(method));
        }

        isOpeningPost = method != "GET";
        var parts = url.Split('#', 2);
        if (method is not ("GET" or "POST"))
            parts[0] += $"{(parts[0].Contains('?') ? '&' : '?')}{RequestMethod.OverrideParameter}={method}";
        page.Literal(method == "GET" ? "<form method=\"get\""u8 : "<form method=\"post\""u8);
        if (string.Join('#', parts) is { Length: > 0 } action)
        {
            page.Literal(" action=\""u8);
            page.Write(Escaping.UrlStart, action);
            page.Literal("\""u8);
        }

        // A browser replaces the query of a GET form with its fields.
        if (method == "GET")
            return () => WriteQueryAsFields(url.StartsWith('?') ? "" : parts[0]);
        return isSameSite ? Token : static () => { };
    }

    private void WriteQueryAsFields(string url)
    {
        foreach (var pair in new QueryStringEnumerable(url.Split('?', 2) is [_, var query] ? query : ""))
            WriteHidden(pair.DecodeName().ToString(), pair.DecodeValue().ToString());
    }

    private void WriteHidden(string name, string value)
    {
        page.Literal("<input type=\"hidden\" name=\""u8);
        page.Write(Escaping.Attribute, name);
        page.Literal("\" value=\""u8);
        page.Write(Escaping.Attribute, value);
        page.Literal(page.Format == "xml" ? "\"/>"u8 : "\">"u8);
    }

    /// <summary>Restores the previous form when it is disposed.</summary>
    public readonly struct Scope : IDisposable
    {
        private readonly PageForms forms;
        private readonly FormField? previous;

        internal Scope(PageForms forms, FormField? previous)
        {
            this.forms = forms;
            this.previous = previous;
        }

        /// <inheritdoc/>
        public void Dispose() => forms.scope = previous;
    }

    /// <summary>The body of a <c>#{field}</c>. It does nothing for a value that any control keeps.</summary>
    public readonly struct FieldBody : IDisposable
    {
        private readonly Page? page;
        private readonly FormField field;
        private readonly int start;

        internal FieldBody(Page page, FormField field, int start)
        {
            this.page = page;
            this.field = field;
            this.start = start;
        }

        /// <inheritdoc/>
        public void Dispose()
        {
            if (page is null)
                return;
            page.OpenCaptures--;
            HandWrittenControls.Mend(page, field, start);
        }
    }
}
