namespace Ludo.Compiler;

/// <summary>Decides how a page runs inside its layout.</summary>
/// <remarks>
/// A layout reads what its page has set, yet starts before the page's output. If every <c>#{set}</c> can run ahead of
/// that output, the page is written straight into the layout, and a long one is sent in chunks. Otherwise the page runs
/// first and is held whole.
/// </remarks>
internal sealed class LayoutPlan(BodyWriter body)
{
    private readonly Template template = body.Template;

    public static bool HasLayout(Template template) => Template.Flatten(template.Nodes).Any(IsExtends);

    public void Write()
    {
        var end = new Snippet(template.File.Text.TrimEnd().Length, "");
        if (!HasLayout(template))
        {
            body.Fragment(template.Nodes, end, "This template");
            return;
        }

        // The layout gets the page's variables, so it is chosen once they are all declared.
        var unconditional = Statements([.. template.Nodes]).Select(statement => statement[0]).Where(IsExtends).ToList();
        var nodes = template.Nodes.Where(node => !unconditional.Contains(node)).ToList();
        if (unconditional.Count > 1)
            body.Errors.Add(
                new DiagnosticException(
                    TemplateDiagnostics.MisplacedTag,
                    unconditional[1].At,
                    "The template already has a layout. Remove one #{extends}."
                )
            );
        var output = body.Output;
        output.Line($"global::System.Func<{TemplateEmitter.Content}, {TemplateEmitter.ValueTask}>? __layout = null;");
        if (Split(nodes, unconditional.Any(SharesVariables)) is var (ahead, content))
        {
            body.SkipsText = true;
            body.Nodes([.. ahead, .. unconditional]);
            body.SkipsText = false;
            output.Line(TemplateEmitter.Content + " __output = async () => {");
            body.Fragment(content, end, "This template");
            output.Line("};");
        }
        else
        {
            output.Line("var __start = __page.Output.BeginCapture();");
            body.Fragment([.. nodes, .. unconditional], end, "This template");
            output.Line("var __output = __page.Output.EndContent(__start);");
        }

        output.Line("await (__layout is null ? __output() : __layout(__output));");
    }

    private static bool IsExtends(TemplateNode node) => node is TagNode { Name.Text: "extends" };

    // Whether it writes nothing, but for spaces.
    private static bool WritesNothing(TemplateNode node) =>
        node switch
        {
            TextNode text => text.IsBlank,
            ScriptNode => true,
            TagNode { Name.Text: "set" or "extends" } => true,
            TagNode { Name.Text: "if" or "ifnot" or "elseif" or "else" or "list" } tag => tag.Body.All(WritesNothing),
            _ => false,
        };

    // Takes an #{if} together with its #{else}, and a script's block together with all that is in it.
    private static IEnumerable<List<TemplateNode>> Statements(List<TemplateNode> nodes)
    {
        for (var start = 0; start < nodes.Count; )
        {
            var end = start;
            var open = 0;
            do
            {
                if (nodes[end] is ScriptNode script)
                    open += script.Opens - script.Closes;
                if (nodes[end] is TagNode tag && BuiltInTags.TakesElse(tag))
                    Branches.Following(nodes, ref end);
                end++;
            } while (end < nodes.Count && (open > 0 || (nodes[end - 1] is ScriptNode && nodes[end] is ScriptNode)));
            yield return nodes.GetRange(start, end - start);
            start = end;
        }
    }

    private (List<TemplateNode> Ahead, List<TemplateNode> Content)? Split(
        List<TemplateNode> nodes,
        bool layoutTakesVariables
    )
    {
        var ahead = new List<TemplateNode>();
        var content = new List<TemplateNode>();

        // Once there is output, a #{set} can overtake it only if no script may feed it, and nothing before it reads
        // what was set.
        var hasOutput = false;
        var hasScript = false;
        var hasReadSetValue = false;
        foreach (var statement in Statements(nodes))
        {
            var all = Template.Flatten(statement).ToList();
            var sets = all.Any(Sets);
            var scripts = all.Any(node => node is ScriptNode);
            hasScript |= scripts;
            if (statement is [TextNode { IsBlank: true }])
            {
                content.AddRange(statement);
            }
            else if (statement.All(WritesNothing) && (!hasOutput || (sets && !hasScript && !hasReadSetValue)))
            {
                ahead.AddRange(statement);
            }
            else
            {
                if (sets || (scripts && layoutTakesVariables))
                    return null;
                content.AddRange(statement);
                hasOutput = true;
                hasReadSetValue |= all.Any(Gets);
            }
        }

        return (ahead, content);
    }

    private bool Sets(TemplateNode node) =>
        node is TagNode tag
        && (
            tag.Name.Text is "set" or "extends"
            || (TemplateUse.Of(tag, template.Name) is { } use && body.Index.Sets(use.Key))
        );

    private bool Gets(TemplateNode node) =>
        Signature.ReadsShared(node)
        || node is TagNode { Name.Text: "doBody" or "doLayout" }
        || (node is TagNode tag && TemplateUse.Of(tag, template.Name) is { } use && body.Index.Gets(use.Key));

    // Whether the layout may be given a variable that a script declares.
    private bool SharesVariables(TemplateNode extends)
    {
        var tag = (TagNode)extends;
        var declared = body.Code.Declared;
        if (tag.Arguments.Skip(1).Any(argument => declared.Any(argument.Value.Code.Text.Contains)))
            return true;
        if (TemplateUse.Of(tag, template.Name) is not { } use)
            return false;

        var parameters = body.Index.Find(use.Key)?.Parameters ?? [];
        return parameters.Any(parameter => declared.Contains(parameter.Name));
    }
}
