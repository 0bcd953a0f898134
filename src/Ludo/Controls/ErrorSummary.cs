namespace Ludo.Forms;

/// <summary>All of a form's errors, as <c>app/views/ludo/errorSummary.html</c> gets them.</summary>
public sealed class ErrorSummary
{
    internal ErrorSummary(string title, IReadOnlyList<PageLink> errors)
    {
        Title = title;
        Errors = errors;
    }

    /// <summary>The sentence that says how many there are.</summary>
    public string Title { get; }

    /// <summary>Each message, with a link to its control if it has one.</summary>
    public IReadOnlyList<PageLink> Errors { get; }

    /// <summary>Whether no control has an error, so that the summary should take the focus.</summary>
    public bool HasFocus => Errors.All(error => error.Url is null);
}

/// <summary>A text that may lead somewhere, in an error summary or a pager.</summary>
public sealed class PageLink
{
    internal PageLink(string text, string? url)
    {
        Text = text;
        Url = url;
    }

    /// <summary>Its text, in the page's language.</summary>
    public string Text { get; }

    /// <summary>Where it leads, or null.</summary>
    public string? Url { get; }

    /// <summary>Whether it is the page that is shown.</summary>
    public bool IsCurrent { get; internal init; }
}
