namespace Ludo;

/// <summary>
/// A form in the flash: <c>form.title#0</c> is the first text of a field, and <c>errors.title#0</c> the form's first
/// error.
/// </summary>
internal static class FlashedForm
{
    private const string Texts = "form.";
    private const string Errors = "errors.";
    private const string Prefix = "form";

    private static readonly string[] SecretWords = ["password", "passphrase", "secret", Csrf.Field];

    public static void Keep(Form form, Flash flash)
    {
        flash[Prefix] = form.Prefix ?? "";
        foreach (var (index, error) in form.Errors.Index())
            flash[Key(Errors, error.Field, index)] = error.Message;
        if (form.Input is not null)
            Keep(form, form.Input, "", flash);
        if (form.ShownTimesText is { } times)
            flash[Key(Texts, ShownTimes.FieldName, 0)] = times;
    }

    public static Form<T> Restore<T>(Flash flash)
    {
        var fields = Under(Texts, flash).Select(kept => new Field(kept.Name, FieldPath.Split(kept.Name), kept.Text));
        var errors = Under(Errors, flash)
            .Select(kept => new FieldError(kept.Name, kept.Text, [], Messages.BuiltIn, new(kept.Name))
            {
                IsLiteral = true,
            });
        return new Form<T>(
            default,
            new FieldNode([.. fields]),
            [.. errors],
            flash[Prefix] ?? "",
            null,
            hasValue: false
        );
    }

    private static void Keep(Form form, InputNode node, string name, Flash flash)
    {
        foreach (var (index, text) in (form.Replacement(name) ?? node).Texts.Index())
            flash[Key(Texts, name, index)] = text;
        foreach (var (step, inner) in node.Entries())
        {
            if (SecretWords.Any(word => step.Contains(word, StringComparison.OrdinalIgnoreCase)))
                continue;
            Keep(form, inner, FieldPath.Join(name, step, isMember: !step.Contains('.')), flash);
        }
    }

    private static string Key(string kind, string name, int index) =>
        FormattableString.Invariant($"{kind}{name}#{index}");

    private static IEnumerable<(string Name, string Text)> Under(string kind, Flash flash) =>
        flash
            .Keys.Where(key => key.StartsWith(kind, StringComparison.Ordinal) && key.Contains('#'))
            .Select(key => (key[kind.Length..key.LastIndexOf('#')], flash[key]!));
}
