namespace Ludo.Compiler;

/// <summary>The templates in <c>app/views/ludo</c>, with which an application lays out Ludo's controls.</summary>
internal static class FormMarkup
{
    public const string Module = "ludo";

    // Each template's name, with the type of its one parameter.
    private static readonly Dictionary<string, string> Types = new(StringComparer.OrdinalIgnoreCase)
    {
        ["ludo/input.html"] = "FormControl",
        ["ludo/group.html"] = "FormGroup",
        ["ludo/row.html"] = "FormRow",
        ["ludo/errorSummary.html"] = "ErrorSummary",
        ["ludo/pager.html"] = "Pager",
    };

    /// <summary>The arms of the manifest's <c>FindOverride</c> for those that the application has.</summary>
    public static IEnumerable<string> Lookups(TemplateIndex index) =>
        from pair in Types
        let template = index.Modules.OwnName is null ? index.Find(pair.Key) : null
        where template is not null && Takes(template, pair.Value)
        let name = CodeWriter.Literal(pair.Key.Substring(Module.Length + 1))
        let part = $"(global::Ludo.Forms.{pair.Value})all[0]!"
        let call = $"{TemplateEmitter.RenderMethod(template.Name)}(page, body, {part})"
        select $"(\"{Module}\", {name}) => static (page, body, all) => {call},";

    /// <summary>
    /// The warning for a template at such a path that takes something else, or that would drop its fields.
    /// </summary>
    public static DiagnosticInfo? Check(Template template, TemplateIndex index)
    {
        if (template.HasErrors || !Types.TryGetValue(template.Name.Key, out var type))
            return null;

        var signature = index.Find(template.Name.Key)!;
        if (Takes(signature, type))
            return null;

        var body = NeedsBody(type) ? ", and write its fields with #{doBody /}" : "";
        var message =
            "Ludo does not use this template for its own markup. "
            + $"To have it used, declare #{{params Ludo.Forms.{type} part /}}{body}.";
        return new DiagnosticInfo(FormDiagnostics.NotFormMarkup, template.File.Span(0, 0), message);
    }

    private static bool NeedsBody(string type) => type is "FormGroup" or "FormRow";

    private static bool Takes(Signature template, string type) =>
        template.Parameters is [var only]
        && (only.Type == type || only.Type.EndsWith("Ludo.Forms." + type, StringComparison.Ordinal))
        && (template.TakesBody || !NeedsBody(type));
}
