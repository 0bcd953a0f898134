namespace Ludo.Compiler;

/// <summary>The tags through which a page and its layout, or a tag and its body, work together.</summary>
internal static class LayoutTags
{
    public static void Set(BodyWriter body, TagNode tag)
    {
        const string Example = "#{set title:'Orders' /} or #{set 'sidebar'}...#{/set}";
        if (tag.Unnamed is not null || tag.HasBody || tag.Arguments.Count == 0)
        {
            var name = BuiltInTags.Literal(tag, tag.Unnamed, Example);
            var captured = body.Capture(() => body.Fragment(tag.Body, tag.At, "The body of #{set}"));
            body.Output.For(tag.At, $"__page.Set({CodeWriter.Literal(name)}, {captured});");
        }

        foreach (var (name, value) in tag.Arguments.Skip(tag.Unnamed is null ? 0 : 1))
        {
            body.Output.For(tag.At, $"__page.Set({CodeWriter.Literal(name!.Value.Text)}, ");
            body.Code.Value(value);
            body.Output.Append(");");
        }
    }

    public static void Get(BodyWriter body, TagNode tag)
    {
        var name = BuiltInTags.Required(tag, tag.Unnamed, "#{get 'title' /}");
        var value = body.NewVariable("shared");
        var start = body.Contexts;
        body.Output.For(tag.At, $"var {value} = __page.Get(");
        body.Code.Value(name);
        body.Output.Append(");");
        if (tag.HasBody)
            body.Output.Line($"if ({value} is not null)");
        body.Value(tag.At, () => body.Output.Append(value));
        if (!tag.HasBody)
            return;
        var end = body.Contexts;
        body.Contexts = start;
        body.Output.Line("else");
        body.Block(tag.Body);
        body.Contexts = body.Contexts.Or(end);
    }

    public static void Extends(BodyWriter body, TagNode tag)
    {
        if (ApplicationLayouts.TryExtend(body, tag))
            return;
        var layout = TemplateCalls.Named(body, tag);
        body.Output.For(tag.At, "__layout = __content => ");
        TemplateCalls.Call(
            body,
            tag,
            layout,
            () => body.Output.Append("__content"),
            tag.Arguments.Skip(1),
            sharesVariables: true
        );
    }

    public static void DoBody(BodyWriter body, TagNode tag)
    {
        void Run() => body.Output.For(tag.At, "if (__body is not null) await __body();");
        if (tag["as"] is not { } name)
        {
            body.Insert(tag, Run);
            return;
        }

        var captured = body.Capture(Run);
        body.Declare(BuiltInTags.Literal(tag, name, "#{doBody as:'content' /}"), name.Code);
        body.Output.Append(captured + ";");
    }
}
