namespace Ludo.Compiler;

/// <summary><c>#{cache 'key', for:'5mn'}</c></summary>
internal static class CacheTag
{
    public static void Write(BodyWriter body, TagNode tag)
    {
        var key = BuiltInTags.Required(tag, tag.Unnamed, "#{cache 'menu', for:'10mn'}...#{/cache}");
        body.Insert(tag, () =>
        {
            var fragment = body.NewVariable("fragment");
            body.Output.For(tag.At, "if (await __page.Cache.Begin(");
            body.Code.Value(key);
            if (tag["for"] is { } duration)
            {
                body.Output.Append(", ");
                body.Code.Value(duration);
            }

            body.Output.Append($") is {{ }} {fragment})");
            body.Output.Line("{");
            var scope = body.Code.Scope.Count;
            body.Fragment(tag.Body, tag.At, "The body of #{cache}");
            body.Code.Scope.RemoveRange(scope, body.Code.Scope.Count - scope);
            body.Output.Line(
                $"await __page.Cache.End({fragment}, "
                    + $"{CodeWriter.Literal($"A #{{cache}} in {body.Template.File.Name}")});"
            );
            body.Output.Line("}");
        });
    }
}
