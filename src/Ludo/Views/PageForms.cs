using System.Collections;
using System.ComponentModel;
using System.Globalization;
using Microsoft.AspNetCore.WebUtilities;

namespace Ludo.CompilerServices;

/// <summary>Writes the form tags, and tracks the form that they refer to.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class PageForms
{
    private readonly Page page;
    private Form? form;
    private IReadOnlyList<string> selected = [];

    internal PageForms(Page page) => this.page = page;

    /// <summary>The template's <c>errors</c>.</summary>
    public IReadOnlyList<FieldError> Errors => CurrentForm().Errors;

    /// <summary>Sets the form that tags refer to, until the result is disposed.</summary>
    public Scope Use(Form? other)
    {
        var scope = new Scope(this, form);
        form = other ?? form;
        return scope;
    }

    /// <summary><c>#{field}</c></summary>
    public FormField Field(string name) => new FormField(CurrentForm(), page.Messages).At(name);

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
        if (CurrentTimeZone.Value is not null && CurrentForm().ShownTimesText is { } times)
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

    /// <summary>Sets which options of a <c>#{select}</c> are selected.</summary>
    public void Select(object? value) =>
        selected = value switch
        {
            null => [],
            IEnumerable items and not string => [.. items.Cast<object?>().Select(OptionText)],
            _ => [OptionText(value)],
        };

    /// <summary>Opens <c>#{option}</c> up to its further attributes.</summary>
    public void OpenOption(object? value)
    {
        var text = OptionText(value);
        var comparer = value is Enum or bool ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal;

        // A filled form has an instant as a datetime-local input takes it.
        var isSelected =
            selected.Contains(text, comparer)
            || (value is DateTime or DateTimeOffset && selected.Contains(FormFiller.InputText(value)));
        page.Literal("<option value=\""u8);
        page.Write(Escaping.Attribute, text);
        page.Literal(isSelected ? "\" selected"u8 : "\""u8);
    }

    // Browsers read a backslash as a slash, and skip spaces and control characters.
    private static bool IsLocal(string url)
    {
        var normalized = string.Concat(url.Where(c => c > ' ')).Replace('\\', '/');
        var hasHost = normalized.StartsWith("//", StringComparison.Ordinal);
        var hasScheme = normalized.Split('/', '?', '#')[0].Contains(':');
        return !hasHost && !hasScheme;
    }

    // The template's own, or else the one that the action was given.
    private Form CurrentForm()
    {
        page.UncacheableUses++;
        return form ?? page.Http?.Features.Get<Form>() ?? new Form<object>();
    }

    private string OptionText(object? value) =>
        value switch
        {
            bool flag => flag ? "true" : "false",
            IFormattable formattable => formattable.ToString(
                ValueWriter.DefaultPattern(page, value, Escaping.Attribute),
                CultureInfo.InvariantCulture
            ),
            _ => value?.ToString() ?? "",
        };

    private Action Open(string url, string method, bool isSameSite)
    {
        method = method.ToUpperInvariant();
        if (method is not ("GET" or "POST" or "PUT" or "PATCH" or "DELETE"))
        {
            var message = $"A form cannot be sent as {method}. Use GET, POST, PUT, PATCH or DELETE.";
            throw new ArgumentException(message, nameof(method));
        }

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
        private readonly Form? previous;

        internal Scope(PageForms forms, Form? previous)
        {
            this.forms = forms;
            this.previous = previous;
        }

        /// <inheritdoc/>
        public void Dispose() => forms.form = previous;
    }
}
