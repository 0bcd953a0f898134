using Ludo.CompilerServices;

namespace Ludo;

/// <summary>Writes the elements of Ludo's own markup into a page.</summary>
internal readonly struct Html(Page page)
{
    /// <summary>Writes markup that Ludo itself spells out.</summary>
    public Html Raw(string markup)
    {
        page.Buffer.Append(markup);
        return this;
    }

    public Html Text(string? text)
    {
        page.Write(Escaping.Html, text);
        return this;
    }

    /// <summary>Writes an attribute, unless its value is null.</summary>
    public Html Attribute(string name, string? value) =>
        value is null ? this : Raw(" ").Raw(name).Raw("=\"").Text(value).Raw("\"");

    public Html Flag(string name, bool isOn) => isOn ? Raw(" ").Raw(name) : this;

    public Html Hidden(string name, string value) =>
        Raw("<input type=\"hidden\"").Attribute("name", name).Attribute("value", value).Raw(">");

    public Html Notes(string field, params IEnumerable<string> notes)
    {
        foreach (var note in notes)
            Hidden(FieldNotes.NameFor(field), note);
        return this;
    }

    /// <summary>Takes back what <paramref name="write"/> writes, for a template to place.</summary>
    public Markup Capture(Action write)
    {
        var start = page.Buffer.Length;
        write();
        return Markup.Escaped(page.Buffer.Cut(start));
    }
}
