namespace Ludo.Compiler;

/// <summary>
/// <c>#{if}</c>, <c>#{ifnot}</c> and <c>#{list}</c>, with the <c>#{elseif}</c> and <c>#{else}</c> that follow them.
/// </summary>
internal static class Branches
{
    public static readonly (string Suffix, string Member)[] LoopVariables =
    [
        ("index", "Index"),
        ("isFirst", "IsFirst"),
        ("isLast", "IsLast"),
        ("parity", "Parity"),
    ];

    /// <summary>
    /// The tag at a position with its further branches, moving the position to the last. The spaces between them are
    /// dropped.
    /// </summary>
    public static List<TagNode> Following(IReadOnlyList<TemplateNode> nodes, ref int position)
    {
        List<TagNode> branches = [(TagNode)nodes[position]];
        for (var i = position + 1; i < nodes.Count && branches[branches.Count - 1].Name.Text != "else"; i++)
        {
            if (nodes[i] is TextNode { IsBlank: true } or TextNode { IsComment: true })
                continue;
            if (nodes[i] is not TagNode { Name.Text: "elseif" or "else" } branch)
                break;
            branches.Add(branch);
            position = i;
        }

        return branches;
    }

    public static void Write(BodyWriter body, List<TagNode> branches)
    {
        var start = body.Contexts;
        body.Output.Line("{");
        BuiltInTags.Check(branches[0]).Test!(body, branches[0]);
        var ends = body.Contexts;
        foreach (var branch in branches.Skip(1))
        {
            BuiltInTags.Check(branch);
            body.Contexts = start;
            body.Output.Line("else");
            if (branch.Name.Text == "elseif")
                If(body, branch);
            else
                body.Block(branch.Body);
            ends = ends.Or(body.Contexts);
        }

        body.Output.Line("}");
        body.Contexts = branches[branches.Count - 1].Name.Text == "else" ? ends : ends.Or(start);
    }

    public static void If(BodyWriter body, TagNode tag) => Test(body, tag, "if ((");

    public static void IfNot(BodyWriter body, TagNode tag) => Test(body, tag, "if (!(");

    public static void List(BodyWriter body, TagNode tag)
    {
        const string Example = "#{list items:orders, as:'order'}";
        var items = BuiltInTags.Required(tag, BuiltInTags.UnnamedOr(tag, "items"), Example);
        var name = tag["as"] is { } given ? BuiltInTags.Literal(tag, given, Example) : "";
        Loop(body, tag, name, () => body.Code.Loop(items.Code));
    }

    /// <summary>
    /// Writes a tag's body for each item. <paramref name="start"/> writes the C# that starts the loop.
    /// </summary>
    public static void Loop(BodyWriter body, TagNode tag, string name, Action start)
    {
        var at = tag["as"]?.Code ?? tag.At;
        var loop = body.NewVariable("loop");
        var scope = body.Code.Scope.Count;
        body.Output.For(tag.At, $"using var {loop} = ");
        start();
        body.Output.Append(";");
        body.Output.Line($"while ({loop}.MoveNext()) {{");
        body.Declare(name.Length > 0 ? name : "_", at);
        body.Output.Append($"{loop}.Current;");
        foreach (var (suffix, member) in LoopVariables.Where(variable => body.Mentions($"{name}_{variable.Suffix}")))
        {
            body.Declare($"{name}_{suffix}", at);
            body.Output.Append($"{loop}.{member};");
        }

        body.Repeat(tag);
        body.Code.Scope.RemoveRange(scope, body.Code.Scope.Count - scope);
        body.Output.Line($"}} if ({loop}.Index > 0) {{ }}");
    }

    public static void RejectMisplacedBranch(BodyWriter body, TagNode tag) =>
        throw new DiagnosticException(
            TemplateDiagnostics.MisplacedTag,
            tag.At,
            $"#{{{tag.Name.Text}}} must come straight after the end of an #{{if}}, #{{elseif}} or #{{list}}: "
                + $"#{{if x}}...#{{/if}}#{{else}}...#{{/else}}. "
                + "Move anything that stands between them into a branch."
        );

    private static void Test(BodyWriter body, TagNode tag, string opening)
    {
        var condition = BuiltInTags.Required(tag, tag.Unnamed, $"#{{{tag.Name.Text} order.IsPaid}}");
        body.Output.For(tag.At, opening);
        body.Code.Condition(condition.Code);
        body.Output.Append("))");
        body.Block(tag.Body);
    }
}
