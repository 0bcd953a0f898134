using Ludo.CompilerServices;
using Ludo.Forms;

namespace Ludo;

/// <summary>What has been written of one form on a page.</summary>
/// <param name="form">The form.</param>
/// <param name="idPrefix">What its ids start with, to keep them apart from those of an earlier form.</param>
internal sealed class ShownForm(Form form, string idPrefix)
{
    private readonly HashSet<string> written = new(StringComparer.OrdinalIgnoreCase);
    private bool hasFocus;

    public Form Form => form;

    public bool HasSummary { get; set; }

    public bool HasRows { get; set; }

    /// <summary>Whether Ludo has written a control of it. A form that is all hand-written gets nothing added.</summary>
    public bool HasControls { get; set; }

    public string IdOf(FormField field) => idPrefix + field.Id;

    /// <summary>The id that the summary links to for a field's error.</summary>
    public string TargetOf(string sentName) => idPrefix + string.Join('_', FieldPath.Split(sentName));

    public bool IsWritten(FormField field) => written.Contains(field.SentName);

    public void MarkWritten(FormField field) => written.Add(field.SentName);

    /// <summary>True for the first field that has an error.</summary>
    public bool TakeFocus(FormField field)
    {
        if (hasFocus || field.Errors.Count == 0)
            return false;
        hasFocus = true;
        return true;
    }

    public ErrorSummary Summarize(Messages messages) =>
        new(
            messages["controls.errors", form.Errors.Count],
            [.. form.Errors.OrderBy(PlaceOf).Select(error => new PageLink(error.In(messages), UrlOf(error)))]
        );

    // Errors that saving finds are added last, and belong where their fields are.
    private int PlaceOf(FieldError error)
    {
        var member = form.Description?.At(form.WithoutPrefix(FieldPath.Split(error.Path))[0]);
        return member is null ? -1 : Array.IndexOf(form.Description!.Members, member);
    }

    private string? UrlOf(FieldError error)
    {
        var steps = form.WithoutPrefix(FieldPath.Split(error.Path));

        // The boxes of a list share one name and one id.
        if (steps.Length > 1 && form.Input?.At(steps[..^1])?.Texts.Count > 0)
            steps = steps[..^1];
        var member = steps.Aggregate(form.Description, FormMember? (outer, step) => outer?.At(step));
        return member is null or { Control: "hidden" } ? null : "#" + TargetOf(string.Join('.', steps));
    }
}
