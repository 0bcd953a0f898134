namespace Ludo.Compiler;

/// <summary><c>#{inject Type name /}</c></summary>
/// <remarks>
/// That form is not a valid list of arguments, so an application's own tag of this name keeps working.
/// </remarks>
internal static class Injections
{
    public const string Tag = "inject";

    /// <summary>
    /// The error for an <c>#{inject}</c> that is neither a declaration nor the application's own tag.
    /// </summary>
    public static DiagnosticException Malformed(Snippet at) =>
        new(
            TemplateDiagnostics.BadDeclaration,
            at,
            "#{inject} takes one type and one name, as in #{inject TimeProvider clock /}."
        );

    /// <summary>Declares a variable for each service, at the start of the template.</summary>
    public static void Write(BodyWriter body)
    {
        var file = body.Template.File;
        foreach (var (name, type, _) in body.Template.Injections)
        {
            if (body.Code.Scope.Contains(name.Text) || name.Text.StartsWith("__", StringComparison.Ordinal))
            {
                var message = $"The name '{name.Text}' is already in use here. Give this service another name.";
                body.Errors.Add(new DiagnosticException(TemplateDiagnostics.NameInUse, name, message));
                continue;
            }

            var isOptional = type.Text is [.., '?'];
            var span = file.Span(type.Start, type.Text.Length);
            var place = $"{CodeWriter.Literal(type.Text)}, {CodeWriter.Literal(file.Name)}, {span.Line}, {span.Column}";
            var method = isOptional ? "Optional" : "Required";
            body.Code.Scope.Add(name.Text);
            body.Output.For(type, $"var {CodeWriter.Identifier(name.Text)} = __page.Injector.{method}<");
            body.Output.Copy(type.Slice(0, type.Text.TrimEnd('?').Length), []);
            body.Output.Append(isOptional ? ">();" : $">({place});");
        }
    }
}
