using AngleSharp.Dom;
using AngleSharp.Html.Dom;

namespace Ludo.Testing;

/// <summary>
/// Computes what a browser would send for a form. It does not validate, so that the server's own checks can be tested.
/// </summary>
internal sealed class PageForm(IHtmlFormElement form)
{
    private readonly List<IHtmlElement> controls = [.. form.Elements.Where(control => !control.Matches(":disabled"))];

    public IReadOnlyList<string> Names =>
        [.. controls.Where(control => !IsButton(control)).Select(NameOf).Where(name => name.Length > 0).Distinct()];

    public IEnumerable<string> ButtonTexts => controls.Where(IsButton).Select(LabelOf);

    public (string Method, Uri Url, HttpContent? Content) Request(Uri page, Fields fields, string? button)
    {
        var pressed = controls.Find(control => IsButton(control) && (button is null || LabelOf(control) == button));
        string? Setting(string name) => pressed?.GetAttribute("form" + name) ?? form.GetAttribute(name);
        var pairs = controls
            .Where(control => NameOf(control).Length > 0 && (!IsButton(control) || control == pressed))
            .GroupBy(NameOf)
            .SelectMany(
                sameName => ValuesOf([.. sameName], fields),
                (sameName, value) => (Name: sameName.Key, Value: value)
            )
            .ToList();

        var url = new Uri(page, Setting("action") ?? "");
        if (!"post".Equals(Setting("method"), StringComparison.OrdinalIgnoreCase))
        {
            using var query = new StreamReader(Fields.UrlEncoded(pairs).ReadAsStream());
            return ("GET", new UriBuilder(url) { Query = query.ReadToEnd() }.Uri, null);
        }

        var isMultipart = "multipart/form-data".Equals(Setting("enctype"), StringComparison.OrdinalIgnoreCase);
        return ("POST", url, isMultipart ? Fields.Multipart(pairs) : Fields.UrlEncoded(pairs));
    }

    private static string NameOf(IHtmlElement control) =>
        control is IHtmlFieldSetElement ? "" : control.GetAttribute("name") ?? "";

    private static bool IsButton(IHtmlElement control) =>
        control is IHtmlButtonElement { Type: "submit" } or IHtmlInputElement { Type: "submit" };

    private static string LabelOf(IHtmlElement button) =>
        button is IHtmlInputElement input ? input.Value : TestResponse.TextOf(button);

    private static IEnumerable<object> ValuesOf(List<IHtmlElement> sameName, Fields fields)
    {
        if (!fields.All.TryGetValue(NameOf(sameName[0]), out var given))
            return sameName.SelectMany(DefaultValues);

        var box = sameName.OfType<IHtmlInputElement>().FirstOrDefault(input => input.Type == "checkbox");
        if (box is null || given is not bool isChecked)
            return Fields.ToFormValues(given);

        // The box may have a hidden twin, which is sent in any case.
        object[] boxValues = isChecked ? [box.GetAttribute("value") ?? "on"] : [];
        return sameName.SelectMany(control => control == box ? boxValues : DefaultValues(control));
    }

    private static IEnumerable<object> DefaultValues(IHtmlElement control) =>
        control switch
        {
            IHtmlInputElement { Type: "checkbox" or "radio" } box => box.HasAttribute("checked")
                ? [box.GetAttribute("value") ?? "on"]
                : [],
            IHtmlInputElement { Type: "file" } => [new TestFile("", [])],
            IHtmlInputElement { Type: "button" or "reset" or "image" } => [],
            IHtmlInputElement or IHtmlButtonElement { Type: "submit" } => [control.GetAttribute("value") ?? ""],
            IHtmlTextAreaElement area => [area.TextContent.ReplaceLineEndings("\r\n")],
            IHtmlSelectElement list => SelectedOptions(list)
                .Select(option => option.GetAttribute("value") ?? TestResponse.TextOf(option)),
            _ => [],
        };

    private static IEnumerable<IElement> SelectedOptions(IHtmlSelectElement list)
    {
        IEnumerable<IElement> selected = list.QuerySelectorAll("option[selected]");
        if (!list.IsMultiple)
            selected = selected.Any() ? selected.TakeLast(1) : list.QuerySelectorAll("option:not([disabled])").Take(1);

        return selected.Where(option => !option.HasAttribute("disabled"));
    }
}
