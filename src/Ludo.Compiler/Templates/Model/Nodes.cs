using System.Text.RegularExpressions;

namespace Ludo.Compiler;

/// <summary>A piece of a template, and where it starts.</summary>
internal readonly record struct Snippet(int Start, string Text)
{
    public int End => Start + Text.Length;

    public Snippet Slice(int from, int length) => new(Start + from, Text.Substring(from, length));

    public Snippet From(int from) => Slice(from, Text.Length - from);

    public Snippet Trim() => new(End - Text.TrimStart().Length, Text.Trim());
}

/// <summary>A part of a template.</summary>
/// <param name="At">What an error about it points to. For a tag, that is its opening.</param>
internal abstract record TemplateNode(Snippet At);

/// <summary>Text that is written as it is.</summary>
internal sealed record TextNode(Snippet At) : TemplateNode(At)
{
    private static readonly Regex Comments = new(@"\A(?>\s*<!--.*?-->)+\s*\z", RegexOptions.Singleline);

    public bool IsBlank => string.IsNullOrWhiteSpace(At.Text);

    /// <summary>Whether it is nothing but HTML comments, with spaces around them.</summary>
    public bool IsComment => Comments.IsMatch(At.Text);
}

/// <summary>What the parser skipped after a syntax error.</summary>
internal sealed record ErrorNode(Snippet At) : TemplateNode(At);

/// <summary><c>${...}</c>, <c>@{...}</c> or <c>@@{...}</c></summary>
internal sealed record ValueNode(Snippet At, TemplateValue Value) : TemplateNode(At);

/// <summary><c>&amp;{'key', argument}</c></summary>
internal sealed record MessageNode(Snippet At, EquatableArray<TagArgument> Arguments) : TemplateNode(At);

/// <summary><c>%{ ... }%</c></summary>
/// <param name="At">The opening delimiter.</param>
/// <param name="Code">The statements.</param>
/// <param name="Closes">How many blocks of earlier scripts it closes.</param>
/// <param name="Opens">How many blocks it leaves open.</param>
/// <param name="NeedsSemicolon">Its last statement has none.</param>
/// <param name="Continuation">
/// The <c>else</c>, <c>catch</c>, <c>finally</c>, <c>case</c> or <c>default</c> that it starts with.
/// </param>
internal sealed record ScriptNode(
    Snippet At,
    Snippet Code,
    int Closes,
    int Opens,
    bool NeedsSemicolon,
    string? Continuation
) : TemplateNode(At);

/// <summary><c>#{name ... /}</c>, or the same with a body.</summary>
internal sealed record TagNode(
    Snippet At,
    Snippet Name,
    EquatableArray<TagArgument> Arguments,
    EquatableArray<TemplateNode> Body
) : TemplateNode(At)
{
    public bool HasBody => Body.Any(node => node is not TextNode { IsBlank: true });

    /// <summary>The first argument, if it has no name.</summary>
    public TemplateValue? Unnamed => Arguments is [{ Name: null or { Text: "arg" } } first, ..] ? first.Value : null;

    public TemplateValue? this[string name] => Arguments.FirstOrDefault(argument => argument.Name?.Text == name)?.Value;
}

/// <summary>An argument of a tag or a message.</summary>
internal sealed record TagArgument(Snippet? Name, TemplateValue Value);

/// <summary>A C# expression, or a link to an action or a file without its <c>@</c>.</summary>
/// <param name="Code">As it was written.</param>
/// <param name="Kind">What it means.</param>
/// <param name="Literal">Its value, if it is one string literal.</param>
internal sealed record TemplateValue(Snippet Code, ValueKind Kind, string? Literal);

internal enum ValueKind
{
    Expression,
    Link,
    AbsoluteLink,
}

/// <summary>A parameter in <c>#{params}</c>.</summary>
internal sealed record TemplateParameter(Snippet Name, Snippet Type, Snippet? Default);

/// <summary>A parsed template. One with syntax errors keeps all the declarations and nodes that can be read.</summary>
/// <param name="File">Its source.</param>
/// <param name="Name">Its name.</param>
/// <param name="Parameters">Null when they could not be read.</param>
/// <param name="Usings">What follows the keyword in each <c>#{using}</c>.</param>
/// <param name="Nodes">Its content.</param>
/// <param name="Diagnostics">Its syntax errors.</param>
internal sealed record Template(
    SourceFile File,
    TemplateName Name,
    EquatableArray<TemplateParameter>? Parameters,
    EquatableArray<Snippet> Usings,
    EquatableArray<TemplateNode> Nodes,
    EquatableArray<DiagnosticInfo> Diagnostics
)
{
    /// <summary>The services of <c>#{inject}</c>. None has a default.</summary>
    public EquatableArray<TemplateParameter> Injections { get; init; }

    public bool HasErrors => Diagnostics.Count > 0;

    /// <summary>
    /// The innermost open tag, if the first error is a closing tag that does not fit it. Either may be misspelt.
    /// </summary>
    public Snippet? MismatchedTag { get; init; }

    /// <summary>The nodes with all that they hold, in the order written.</summary>
    public static IEnumerable<TemplateNode> Flatten(IEnumerable<TemplateNode> nodes) =>
        nodes.SelectMany(node => node is TagNode tag ? Flatten(tag.Body).Prepend(tag) : [node]);
}
