namespace Ludo.Compiler;

/// <summary>One template's call of another, with its arguments checked like a method's.</summary>
internal static class TemplateCalls
{
    public static void Include(BodyWriter body, TagNode tag) =>
        Insert(body, tag, Named(body, tag), "__body", sharesVariables: true);

    public static void Render(BodyWriter body, TagNode tag) =>
        Insert(body, tag, Named(body, tag), "null", sharesVariables: false);

    public static void CustomTag(BodyWriter body, TagNode tag)
    {
        var target = body.Index.Find(body.Template.Name.KeyOfTag(tag.Name.Text))
            ?? throw UnknownTag(body.Index, body.Template.Name, tag.Name);
        BuiltInTags.CheckNames(tag);
        if (tag.HasBody && !target.TakesBody)
        {
            throw new DiagnosticException(
                TemplateDiagnostics.MisplacedTag,
                tag.At,
                $"{target.Name.Path} would drop this body. Add #{{doBody /}} to it, or remove the body."
            );
        }

        body.Insert(tag, () =>
        {
            body.Output.For(tag.At, "await ");
            Call(body, tag, target, () => Body(body, tag), tag.Arguments, sharesVariables: false);
        });
    }

    /// <summary>Writes a tag's body as a function, or <c>null</c> if it has none.</summary>
    public static void Body(BodyWriter body, TagNode tag)
    {
        body.Output.Append(tag.HasBody ? "async () => {" : "null");
        if (!tag.HasBody)
            return;
        var scope = body.Code.Scope.Count;
        body.Fragment(tag.Body, tag.At, $"The body of #{{{tag.Name.Text}}}");
        body.Code.Scope.RemoveRange(scope, body.Code.Scope.Count - scope);
        body.Output.Line("}");
    }

    /// <summary>The template that a tag names in its first argument.</summary>
    public static Signature Named(BodyWriter body, TagNode tag)
    {
        var own = body.Template.Name;
        var reference = BuiltInTags.Literal(tag, tag.Unnamed, $"#{{{tag.Name.Text} 'main.{own.Format}' /}}");
        var key = own.KeyOf(reference);
        var at = tag.Unnamed!.Code;
        if (body.Index.Find(key) is not { } target)
        {
            if (body.Index.Modules.OwnName is not null && TemplateKey.NamesApplication(key))
            {
                const string Message =
                    "A module can name a template of the application only in #{extends}. "
                    + "Use one of the module's own, which the application can replace.";
                throw new DiagnosticException(TemplateDiagnostics.UnknownTemplate, at, Message);
            }

            key = TemplateKey.Local(key);
            if (reference.Split('.') is [_, .., "js" or "css"])
                throw new DiagnosticException(TemplateDiagnostics.UnknownTemplate, at, NotATemplate(reference));
            var keys = body.Index.VisibleTo(own).Select(known => known.LocalKey).ToList();
            var near = keys.FirstOrDefault(known => known.EndsWith("/" + key, StringComparison.OrdinalIgnoreCase))
                ?? Suggestions.Nearest(key, keys);
            var fix = near is null
                ? "Create it. A name starts at app/views, or with ./ at this template's folder."
                : $"Did you mean '{near}'?";
            throw new DiagnosticException(
                TemplateDiagnostics.UnknownTemplate,
                at,
                $"There is no template {TemplateName.Folder}{key}. {fix}"
            );
        }

        if (target.Name.Format != own.Format)
        {
            var message =
                $"{target.Name.Path} is escaped as {target.Name.Format}, and this template as {own.Format}. "
                + $"Use a .{own.Format} template.";
            throw new DiagnosticException(TemplateDiagnostics.UnknownTemplate, at, message);
        }

        if (tag.Name.Text != "render" && body.Index.CycleFrom(own.Key) is { } cycle && cycle[1] == target.Name.Key)
        {
            var shown = cycle.Length <= 8 ? cycle : [.. cycle.Take(6), "...", cycle[0]];
            var chain = string.Join(" -> ", shown.Select(TemplateKey.Display));
            var fix =
                own.Module is not null && cycle.Length == 2
                    ? $"For the application's template, write '{TemplateKey.ApplicationPrefix}{own.LocalKey}'."
                    : "Break the cycle; for recursion, use a tag.";
            throw new DiagnosticException(TemplateDiagnostics.Cycle, at, $"These templates never end: {chain}. {fix}");
        }

        return target;
    }

    /// <summary>
    /// Writes the call and its semicolon. If variables are shared, a parameter that is not given takes the one of its
    /// name.
    /// </summary>
    public static void Call(
        BodyWriter body,
        TagNode tag,
        Signature target,
        Action content,
        IEnumerable<TagArgument> arguments,
        bool sharesVariables
    )
    {
        var parameters = target.Parameters
            ?? throw new DiagnosticException(null, tag.At, "The other template reports its own error.");
        var output = body.Output;
        output.For(tag.At, TemplateEmitter.RenderMethod(target.Name) + "(__page, ");
        content();
        var given = new HashSet<string>();
        foreach (var argument in arguments)
        {
            var name = ParameterFor(argument, target, parameters);
            if (!given.Add(name))
            {
                throw new DiagnosticException(
                    TemplateDiagnostics.BadArgument,
                    argument.Name!.Value,
                    $"'{name}' is already given by the unnamed argument. Remove one."
                );
            }

            output.For(argument.Name ?? argument.Value.Code, $", {CodeWriter.Identifier(name)}: ");
            body.Code.Value(argument.Value);
        }

        foreach (var (name, type, isOptional) in parameters.Where(parameter => !given.Contains(parameter.Name)))
        {
            if (sharesVariables && (body.Code.Scope.Contains(name) || body.Code.Declared.Contains(name)))
            {
                output.For(tag.At, $", {CodeWriter.Identifier(name)}: {CodeWriter.Identifier(name)}");
            }
            else if (!isOptional)
            {
                var fix = sharesVariables
                    ? $"Add it to this template's #{{params}}, or pass {name}:... here."
                    : $"Pass {name}:... here.";
                throw new DiagnosticException(
                    TemplateDiagnostics.MissingArgument,
                    tag.At,
                    $"{target.Name.Path} needs '{type} {name}'. {fix}"
                );
            }
        }

        output.Append(");");
    }

    public static DiagnosticException UnknownTag(TemplateIndex index, TemplateName caller, Snippet tag)
    {
        if (tag.Text == Injections.Tag)
            return Injections.Malformed(tag);
        var custom = index
            .VisibleTo(caller)
            .Where(name => name.IsTag && name.Format == caller.Format)
            .Select(name => name.Stem.Substring("tags/".Length).Replace('/', '.'));
        var fix = PlayTags.Replacement(tag.Text)
            ?? Suggestions.DidYouMean(
                tag.Text,
                custom.Concat(BuiltInTags.Names),
                $"Create {TemplateName.Folder}{TemplateKey.Local(caller.KeyOfTag(tag.Text))}."
            );
        return new DiagnosticException(TemplateDiagnostics.UnknownTag, tag, $"There is no tag #{{{tag.Text}}}. {fix}");
    }

    private static void Insert(BodyWriter body, TagNode tag, Signature target, string content, bool sharesVariables) =>
        body.Insert(tag, () =>
        {
            body.Output.For(tag.At, "await ");
            Call(body, tag, target, () => body.Output.Append(content), tag.Arguments.Skip(1), sharesVariables);
        });

    private static string ParameterFor(
        TagArgument argument,
        Signature target,
        EquatableArray<SignatureParameter> parameters
    )
    {
        var names = parameters.Select(parameter => parameter.Name).ToList();
        var name = argument.Name?.Text ?? "arg";
        if (names.Contains(name))
            return name;
        if (argument.Name is null && names.Count > 0)
            return names[0];
        var fix = Suggestions.DidYouMean(
            name,
            names,
            names.Count == 0 ? "Declare it there with #{params}." : $"It takes: {string.Join(", ", names)}."
        );
        var cause = argument.Name is null ? "has no parameters" : $"has no parameter '{name}'";
        throw new DiagnosticException(
            TemplateDiagnostics.BadArgument,
            argument.Name ?? argument.Value.Code,
            $"{target.Name.Path} {cause}. {fix}"
        );
    }

    private static string NotATemplate(string reference)
    {
        var isScript = reference.EndsWith(".js", StringComparison.Ordinal);
        var folder = isScript ? "javascripts" : "stylesheets";
        var tag = isScript ? "script" : "stylesheet";
        var element = isScript ? "script" : "style";
        return $"'{reference}' is not a template: those end in .html, .txt, .xml, .json or .csv. "
            + $"Move it to public/{folder}, and write #{{{tag} '{reference.Split('/').Last()}' /}}. "
            + $"If it holds values, rename it to {reference}.html, and move the whole <{element}> element into it.";
    }
}
