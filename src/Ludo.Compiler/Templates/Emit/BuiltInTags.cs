namespace Ludo.Compiler;

/// <summary>
/// The tags that the compiler itself knows. A new one is a row here and in docs/tags.md, and a method that writes it.
/// </summary>
internal static class BuiltInTags
{
    // In a list of arguments: the first, unnamed one, and any others.
    private const string Unnamed = "arg";
    private const string Others = "*";

    private static readonly Dictionary<string, BuiltInTag> Tags = new()
    {
        ["if"] = new([Unnamed], HasBody: true, Test: Branches.If),
        ["ifnot"] = new([Unnamed], HasBody: true, Test: Branches.IfNot),
        ["list"] = new([Unnamed, "items", "as"], HasBody: true, Test: Branches.List),
        ["elseif"] = new([Unnamed], HasBody: true, Branches.RejectMisplacedBranch),
        ["else"] = new([], HasBody: true, Branches.RejectMisplacedBranch),
        ["verbatim"] = new([], HasBody: true, Verbatim),
        ["cache"] = new([Unnamed, "for"], HasBody: true, CacheTag.Write),
        ["set"] = new([Unnamed, Others], HasBody: true, LayoutTags.Set),
        ["get"] = new([Unnamed], HasBody: true, LayoutTags.Get),
        ["extends"] = new([Unnamed, Others], HasBody: false, LayoutTags.Extends),
        ["doLayout"] = new([], HasBody: false, LayoutTags.DoBody),
        ["doBody"] = new(["as"], HasBody: false, LayoutTags.DoBody),
        ["include"] = new([Unnamed, Others], HasBody: false, TemplateCalls.Include),
        ["render"] = new([Unnamed, Others], HasBody: false, TemplateCalls.Render),
        ["a"] = new([Unnamed, Others], HasBody: true, LinkTags.Anchor),
        ["script"] = new([Unnamed, Others], HasBody: false, LinkTags.Script),
        ["stylesheet"] = new([Unnamed, Others], HasBody: false, LinkTags.Stylesheet),
        ["embeddedImage"] = new([Unnamed, Others], HasBody: false, LinkTags.EmbeddedImage),
        ["form"] = new([Unnamed, Others], HasBody: true, FormTags.Form),
        ["authenticityToken"] = new([], HasBody: false, FormTags.Token),
        ["field"] = new([Unnamed, "form", "as"], HasBody: true, FormTags.Field),
        ["error"] = new([Unnamed, "form", "field"], HasBody: false, FormTags.Error),
        ["errorClass"] = new([Unnamed, "form"], HasBody: false, FormTags.ErrorClass),
        ["errors"] = new([Unnamed, "form", "as"], HasBody: true, Test: FormTags.Errors),
        ["ifError"] = new([Unnamed, "form"], HasBody: true, Test: FormTags.IfError),
        ["ifErrors"] = new(["form"], HasBody: true, Test: FormTags.IfErrors),
        ["select"] = new([Unnamed, Others], HasBody: true, SelectTags.Select),
        ["option"] = new([Unnamed, Others], HasBody: true, SelectTags.Option),
        ["i18n"] = new([Unnamed, Others], HasBody: false, ScriptTags.Messages),
        ["jsAction"] = new([Unnamed], HasBody: false, ScriptTags.Route),
        ["jsRoute"] = new([Unnamed], HasBody: false, ScriptTags.Route),
    };

    // An application's own tag of the same name wins, so the parser takes these for custom tags.
    private static readonly Dictionary<string, BuiltInTag> Replaceable = new()
    {
        ["input"] = new([Unnamed, Others], HasBody: false, ControlTags.Input),
        ["inputs"] = new([Unnamed, Others], HasBody: false, ControlTags.Inputs),
        ["rows"] = new([Unnamed, "form", "label", "hint", "id", "class", "reorder"], HasBody: true, ControlTags.Rows),
        ["errorSummary"] = new(["form"], HasBody: false, ControlTags.Summary),
        ["pager"] = new([Unnamed, "param", "link"], HasBody: false, ListTags.Pager),
        ["sortLink"] = new([Unnamed, Others], HasBody: true, ListTags.SortLink),
        ["sortHeader"] = new([Unnamed, Others], HasBody: true, ListTags.SortHeader),
    };

    public static IEnumerable<string> Names =>
        Tags.Keys.Concat(Replaceable.Keys).Concat(["params", "using", Injections.Tag]);

    /// <summary>Whether an application cannot have a tag of its own with this name.</summary>
    public static bool IsReserved(string name) => Contains(name) || name is "params" or "using";

    public static bool Contains(string name) => Tags.ContainsKey(name);

    /// <summary>Whether a name means one of Ludo's tags in a template, and not one of the application's.</summary>
    public static bool IsMeant(string name, TemplateName caller, TemplateIndex index) =>
        Contains(name) || (Replaceable.ContainsKey(ShortName(name)) && index.Find(caller.KeyOfTag(name)) is null);

    /// <summary>
    /// A name without <c>ludo.</c>, by which a template reaches a tag that the application has replaced.
    /// </summary>
    public static string ShortName(string name) =>
        name.StartsWith("ludo.", StringComparison.Ordinal) ? name.Substring("ludo.".Length) : name;

    public static bool TakesNoBody(string name) => Tags.TryGetValue(name, out var known) && !known.HasBody;

    /// <summary>Whether <c>#{else}</c> may follow it.</summary>
    public static bool TakesElse(TagNode tag) =>
        Tags.TryGetValue(tag.Name.Text, out var known) && known.Test is not null;

    /// <summary>Writes a built-in or custom tag that takes no <c>#{else}</c>.</summary>
    public static void Write(BodyWriter body, TagNode tag)
    {
        if (IsMeant(tag.Name.Text, body.Template.Name, body.Index))
            Check(tag).Write!(body, tag);
        else
            TemplateCalls.CustomTag(body, tag);
    }

    /// <summary>Rejects an argument or a body that a built-in tag does not take.</summary>
    public static BuiltInTag Check(TagNode tag)
    {
        var known = Tags.TryGetValue(tag.Name.Text, out var reserved)
            ? reserved
            : Replaceable[ShortName(tag.Name.Text)];
        if (tag.HasBody && !known.HasBody)
            throw new DiagnosticException(
                TemplateDiagnostics.MisplacedTag,
                tag.At,
                $"#{{{tag.Name.Text}}} takes no body. End it with /}}."
            );
        CheckNames(tag);
        foreach (var (name, value) in tag.Arguments)
        {
            if (
                known.Arguments.Contains(name?.Text ?? Unnamed)
                || (name is not null && known.Arguments.Contains(Others))
            )
                continue;
            var cause = name is null ? "takes no unnamed argument" : $"has no argument '{name.Value.Text}'";
            var fix = Suggestions.DidYouMean(
                name?.Text ?? "",
                known.Arguments.Where(own => own != Unnamed),
                "Remove it."
            );
            throw new DiagnosticException(
                TemplateDiagnostics.BadArgument,
                name ?? value.Code,
                $"#{{{tag.Name.Text}}} {cause}. {fix}"
            );
        }

        return known;
    }

    /// <summary>Rejects an argument that is given twice, and an unnamed one that is not the first.</summary>
    public static void CheckNames(TagNode tag)
    {
        var seen = new HashSet<string>();
        foreach (var (name, value) in tag.Arguments)
        {
            if (name is null && seen.Count > 0)
            {
                throw new DiagnosticException(
                    TemplateDiagnostics.BadArgument,
                    value.Code,
                    "Only the first argument of a tag can go without a name. Write name: before it."
                );
            }

            if (!seen.Add(name?.Text ?? Unnamed))
                throw new DiagnosticException(
                    TemplateDiagnostics.BadArgument,
                    name!.Value,
                    $"The argument '{name.Value.Text}' is given twice. Remove one."
                );
        }
    }

    /// <summary>The first argument, which may also be given under a name.</summary>
    public static TemplateValue? UnnamedOr(TagNode tag, string name)
    {
        if (tag.Unnamed is not { } unnamed)
            return tag[name];
        if (tag[name] is not { } named || named.Code.Text == unnamed.Code.Text)
            return unnamed;
        throw new DiagnosticException(
            TemplateDiagnostics.BadArgument,
            named.Code,
            $"'{name}' is already given by the unnamed argument. Remove one."
        );
    }

    /// <summary>An argument that the tag cannot do without.</summary>
    public static TemplateValue Required(TagNode tag, TemplateValue? value, string example) =>
        value
        ?? throw new DiagnosticException(
            TemplateDiagnostics.MissingArgument,
            tag.At,
            $"#{{{tag.Name.Text}}} needs an argument, as in {example}."
        );

    /// <summary>An argument that the compiler itself must be able to read.</summary>
    public static string Literal(TagNode tag, TemplateValue? value, string example) =>
        Required(tag, value, example).Literal
        ?? throw new DiagnosticException(
            TemplateDiagnostics.BadArgument,
            value!.Code,
            $"This is checked when the application is compiled, so it must be a name in quotes: {example}."
        );

    private static void Verbatim(BodyWriter body, TagNode tag)
    {
        var was = body.IsVerbatim;
        body.IsVerbatim = true;
        body.Block(tag.Body);
        body.IsVerbatim = was;
    }
}

/// <summary>
/// A tag that the compiler itself knows. It has either <paramref name="Write"/> or <paramref name="Test"/>.
/// </summary>
/// <param name="Arguments">The names of its arguments.</param>
/// <param name="HasBody">Whether it may have a body.</param>
/// <param name="Write">Writes its statements.</param>
/// <param name="Test">
/// For a tag that <c>#{else}</c> may follow: writes statements that end in an <c>if</c> with its block.
/// </param>
internal sealed record BuiltInTag(
    string[] Arguments,
    bool HasBody,
    Action<BodyWriter, TagNode>? Write = null,
    Action<BodyWriter, TagNode>? Test = null
);
