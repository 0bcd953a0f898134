using Microsoft.CodeAnalysis;

namespace Ludo.Compiler;

/// <summary>The C# for one template, and its errors.</summary>
internal sealed record GeneratedTemplate(string FileName, string Code, EquatableArray<DiagnosticInfo> Diagnostics);

/// <summary>Writes the file for one template: the method that renders it, and its method under <c>Views</c>.</summary>
/// <remarks>
/// A template with an error keeps both, with an empty body, so that its callers have no errors of their own.
/// </remarks>
internal sealed class TemplateEmitter
{
    /// <summary>
    /// Not under <c>LudoGenerated</c>, whose <c>Application</c> would hide the user's own from every template.
    /// </summary>
    public const string Namespace = "LudoTemplates";

    public const string FileSuffix = ".template.g.cs";

    /// <summary>
    /// Warnings about what the generator writes, not the user: a view named ToString, a repeated using, an idle await.
    /// </summary>
    public const string Pragma = "#pragma warning disable CS0105, CS0108, CS0114, CS0162, CS0219, CS1998";

    public const string ValueTask = "global::System.Threading.Tasks.ValueTask";

    /// <summary>The type of a tag's body, and of the page that a layout is given.</summary>
    public const string Content = $"global::System.Func<{ValueTask}>";

    private readonly Template template;
    private readonly TemplateIndex index;
    private readonly MappedWriter output;
    private readonly List<DiagnosticInfo> diagnostics = [];

    // Set if the template replaces a module's.
    private readonly TemplateOverride? replacement;

    private TemplateEmitter(Template template, TemplateIndex index)
    {
        replacement = index.Modules.AsOverride(template.Name);
        this.template = replacement is null ? template : template with { Name = replacement.Signature.Name };
        this.index = index;
        output = new MappedWriter(template.File);
    }

    private TemplateName Name => template.Name;

    private EquatableArray<TemplateParameter> Parameters => template.Parameters ?? [];

    // After a crash it tries again with no body, so that the template's callers still compile.
    public static GeneratedTemplate Emit(Template template, TemplateIndex index, LinkIndex links) =>
        CrashGuard.Run(
            template.File.Path,
            () => Write(template, index, links),
            crash =>
                CrashGuard.Run(
                    template.File.Path,
                    () => Write(template with { Diagnostics = [crash], MismatchedTag = null }, index, links),
                    _ => new GeneratedTemplate(template.Name.Class + FileSuffix, "", [crash])
                )
        );

    public static string RenderMethod(TemplateName name) => $"global::{Namespace}.{name.Class}.Render";

    /// <summary>The alias by which a template's class names the type of a parameter.</summary>
    public static string TypeAlias(EquatableArray<TemplateParameter> parameters, int position) =>
        $"__Type{position}{(parameters[position].Type.Text is [.., '?'] ? "?" : "")}";

    /// <summary>Writes a list of parameters, with <paramref name="separator"/> before the first.</summary>
    public static void WriteParameters(
        MappedWriter output,
        EquatableArray<TemplateParameter> parameters,
        string separator,
        bool useAliases
    )
    {
        for (var i = 0; i < parameters.Count; i++)
        {
            var (name, type, value) = parameters[i];
            output.For(type, (i == 0 ? separator : ", ") + (useAliases ? TypeAlias(parameters, i) : ""));
            if (!useAliases)
                output.Copy(type, []);
            output.For(name, CodeWriter.Identifier(name.Text) + (value is null ? "" : " = "));
            if (value is { } given)
                output.Copy(given, ExpressionWriter.QuoteEdits(given));
        }
    }

    /// <summary>The first parameter of one format of a view that the view's method cannot supply.</summary>
    private static SignatureParameter? FindMissingParameter(Signature format, Signature first) =>
        (format.Parameters ?? []).FirstOrDefault(wanted =>
            (first.Parameters ?? []).FirstOrDefault(own => own.Name == wanted.Name) is { } own
                ? own.Type != wanted.Type
                : !wanted.IsOptional
        );

    private static GeneratedTemplate Write(Template template, TemplateIndex index, LinkIndex links)
    {
        var emitter = new TemplateEmitter(
            template.HasErrors ? template with { Nodes = [], Injections = [] } : template,
            index
        );
        emitter.WriteFile(links);
        return new GeneratedTemplate(
            template.Name.Class + FileSuffix,
            emitter.output.ToString() + "\n",
            [.. emitter.diagnostics.Distinct()]
        );
    }

    private void AddSyntaxErrors()
    {
        diagnostics.AddRange(template.Diagnostics);
        if (template.MismatchedTag is not { } tag)
            return;

        // Of an opening and a closing tag that do not fit, the one that names no tag is the misspelt one.
        var exists = BuiltInTags.IsMeant(tag.Text, Name, index) || index.Find(Name.KeyOfTag(tag.Text)) is not null;
        if (!exists)
            diagnostics[0] = TemplateCalls.UnknownTag(index, Name, tag).ToDiagnostic(template.File)!;
    }

    private void WriteFile(LinkIndex links)
    {
        AddSyntaxErrors();
        if (replacement is null)
            CheckUseByModules();
        else
            CheckOverrideIsUnique();

        if (replacement is null && FormMarkup.Check(template, index) is { } notMarkup)
            diagnostics.Add(notMarkup);

        var formats = replacement is null ? ViewFormats() : null;
        var dot = Name.Member.LastIndexOf('.');
        TemplateHeader.Write(output, template, replacement?.Module);
        if (replacement is not null)
            output.Line($"namespace {OverrideEmitter.Namespace} {{");

        // Through an alias each type is written once, so a misspelt one is one error.
        for (var i = 0; i < Parameters.Count; i++)
        {
            var type = Parameters[i].Type;
            output.For(type, $"using __Type{i} = ");
            output.Copy(type.Slice(0, type.Text.TrimEnd('?').Length), []);
            output.Append(";");
        }

        WriteClass(replacement is null ? links : links.SeenFrom(replacement.Module), formats);
        if (replacement is not null)
            output.Line("}");
        if (formats is not null && dot >= 0)
            WriteView($"readonly partial struct {ViewsEmitter.GroupType(Name.Member.Substring(0, dot))}", "", formats);
        output.Line("}");
        if (formats is not null && dot < 0)
            WriteView("static partial class Views", "static ", formats);
    }

    private void WriteClass(LinkIndex links, List<Signature>? formats)
    {
        output.Line($"internal static class {Name.Class} {{");
        var names = (formats?.Select(format => format.Name.Format) ?? [Name.Format]).Select(CodeWriter.Literal);
        output.Line(
            $"public static readonly global::System.Collections.Generic.IReadOnlyList<string> __Formats = "
                + $"[{string.Join(", ", names)}];"
        );
        output.Line(
            $"public static async {ValueTask} Render({ExpressionWriter.Services}Page __page, {Content}? __body"
        );
        WriteParameters(output, Parameters, ", ", useAliases: true);
        output.Line(") {");
        var isInModule = index.Modules.OwnName is not null;
        if (isInModule)
            ModuleEmitter.WriteOverrideCheck(output, template);

        var start = output.Length;
        var errors = WriteBody(links);
        if (errors.Count > 0)
            output.Length = start;
        var ordered = UnclosedQuotes.Explain(errors, template).OrderBy(error => error.At.Start);
        diagnostics.AddRange(ordered.Select(error => error.ToDiagnostic(template.File)).OfType<DiagnosticInfo>());
        output.Line("}");

        if (isInModule)
            ModuleEmitter.WriteInvoke(output, template);
        if (replacement is not null)
        {
            var original = index.Modules.Original(Name.Key)!;
            OverrideEmitter.WriteInvoke(output, template, original, diagnostics);
            if (LateSets.Find(template, original, index) is { } lateSet)
                diagnostics.Add(lateSet);
        }

        output.Line("}");
    }

    // A later iteration of a script's loop starts where the last one ended, so the body is written again until
    // that adds no context.
    private List<DiagnosticException> WriteBody(LinkIndex links)
    {
        var start = output.Length;
        var mayRecur = index.MayRecur(Name.Key);
        var iterationStarts = new Dictionary<int, ContextSet>();
        for (var pass = 0; ; pass++)
        {
            output.Length = start;
            var body = new BodyWriter(template, index, links, output, iterationStarts);
            if (mayRecur)
                output.Line($"__page.Enter({CodeWriter.Literal(Name.Path)});");
            if (Parameters.FirstOrDefault(FormTags.IsForm) is { } form)
                output.For(form.Name, $"using var __form = __page.Forms.Use({CodeWriter.Identifier(form.Name.Text)});");
            Injections.Write(body);
            new LayoutPlan(body).Write();
            if (mayRecur)
                output.Line("__page.Leave();");
            if (body.Errors.Count > 0 || body.Flow.UnstableLoop is not { } loop)
                return body.Errors;
            if (pass == BodyWriter.MaxRewrites)
                return [BodyWriter.TooManyContexts(loop)];
        }
    }

    // An override is no view, so only two files that replace one template can clash.
    private void CheckOverrideIsUnique()
    {
        var first = index.Modules.OverrideOf(Name.Key)!.File;
        if (first == replacement!.File)
            return;
        Reject(
            TemplateDiagnostics.NameClash,
            null,
            $"{first.Path} replaces the same template as this file. Remove one."
        );
    }

    private void CheckUseByModules()
    {
        if (ApplicationLayouts.CheckParameters(template, index.Modules) is { } error)
            diagnostics.Add(error);
        if (index.Modules.AsShadowed(Name) is not { } shadowed)
            return;
        var message =
            $"The application uses this template itself, so it does not replace "
            + $"{shadowed.Signature.Name.LocalKey} of the module '{shadowed.Module.Name}'. "
            + "To replace that, move this one to another folder first.";
        Reject(TemplateDiagnostics.NotAnOverride, null, message);
    }

    private void WriteView(string container, string modifier, List<Signature> formats)
    {
        output.Line($"internal {container} {{");

        // The C# compiler takes any static method Main for an entry point, and no pragma silences its warning. So
        // main.html is a delegate.
        var isMain = Name.Member == "Main";
        var method = isMain
            ? "delegate global::Ludo.View __Main"
            : $"{modifier}global::Ludo.View {Name.Member.Split('.').Last()}";
        output.Line(
            $"/// <summary>{System.Security.SecurityElement.Escape(TemplateName.Folder + Name.Path)}</summary>"
        );
        output.Line($"public {method}({(template.Parameters is null ? "params object?[] arguments" : "")}");
        WriteParameters(output, Parameters, "", useAliases: modifier.Length == 0);

        // Main is a property, in which 'field' is a keyword too. So every name gets an @.
        var names = Parameters.Select(parameter => "@" + parameter.Name.Text);
        var arguments = template.Parameters is null ? "_" : string.Join(", ", names);
        output.Line(isMain ? $"); public static __Main Main => ({arguments}) =>" : ") =>");
        output.Line(
            $"{ExpressionWriter.Services}Page.View({CodeWriter.Literal(Name.Stem)}, "
                + $"global::{Namespace}.{Name.Class}.__Formats, __page =>"
        );
        foreach (var format in formats.Skip(1))
        {
            output.Line($"__page.Format == \"{format.Name.Format}\" ?");
            WriteCall(format);
            output.Line(":");
        }

        WriteCall(formats[0]);
        output.Line("); }");
    }

    private void WriteCall(Signature format)
    {
        output.Line($"{RenderMethod(format.Name)}(__page, null");
        var wanted = format.Parameters ?? [];
        foreach (var (name, _, _) in Parameters.Where(own => wanted.Any(other => other.Name == own.Name.Text)))
            output.For(name, $", @{name.Text}: @{name.Text}");
        output.Line(")");
    }

    // The files of the view whose method this template declares; null if it declares none.
    private List<Signature>? ViewFormats()
    {
        var signature = index.Find(Name.Key)!;
        if (signature.Name != Name)
            return Reject(
                TemplateDiagnostics.NameClash,
                null,
                $"{signature.Name.Path} has the same name as this template. Rename one."
            );
        if (Name.IsTag)
        {
            var tag = Name.Stem.Substring("tags/".Length);
            if (BuiltInTags.IsReserved(tag))
                Reject(TemplateDiagnostics.NameClash, null, $"#{{{tag}}} is a built-in tag. Rename this file.");

            return null;
        }

        if (Name.ErrorStatus is not null && signature.Parameters is not null && !ViewsEmitter.CanShowError(signature))
        {
            var message =
                "Ludo shows this page itself, and has only an HttpError to give it. "
                + "Declare #{params HttpError error /}, or nothing.";
            Reject(TemplateDiagnostics.BadErrorPage, Parameters[Parameters.Count - 1].Name, message);
        }

        // A layout such as admin.html, beside a folder Admin, needs no method of its own.
        if (index.IsTaken(Name))
        {
            var message =
                $"This template cannot be Views.{Name.Member}, which is the name of a folder or of Views "
                + $"itself. Rename it.";
            return signature.TakesBody ? null : Reject(TemplateDiagnostics.NameClash, null, message);
        }

        var files = index.FilesOfView(Name).ToList();
        var first = files[0];
        bool IsSameView(Signature file) => file.Name.Stem.Equals(first.Name.Stem, StringComparison.OrdinalIgnoreCase);
        if (first == signature)
            return [.. files.Where(file => IsSameView(file) && FindMissingParameter(file, first) is null)];
        if (!IsSameView(signature))
            return Reject(
                TemplateDiagnostics.NameClash,
                null,
                $"Views.{Name.Member} is already {first.Name.Path}. Rename one."
            );

        // Ludo calls each format of an error page by itself.
        if (
            first.Parameters is null
            || Name.ErrorStatus is not null
            || FindMissingParameter(signature, first) is not { } extra
        )
            return null;
        return Reject(
            TemplateDiagnostics.FormatsDisagree,
            Parameters.First(parameter => parameter.Name.Text == extra.Name).Name,
            $"This file and {first.Name.Path} are one view, which takes the parameters of that file. "
                + $"Declare '{extra.Type} {extra.Name}' there too."
        );
    }

    private List<Signature>? Reject(DiagnosticDescriptor kind, Snippet? at, string message)
    {
        diagnostics.Add(new DiagnosticInfo(kind, template.File.Span(at?.Start ?? 0, at?.Text.Length ?? 0), message));
        return null;
    }
}
