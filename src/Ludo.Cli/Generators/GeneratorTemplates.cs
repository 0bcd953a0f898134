using Scriban;
using Scriban.Parsing;
using Scriban.Runtime;
using Scriban.Syntax;

namespace Ludo.Cli.Generators;

/// <summary>Renders the generators' Scriban templates. A file in the application's own folder wins.</summary>
internal sealed class GeneratorTemplates(string applicationFolder) : ITemplateLoader
{
    public const string Folder = "generators";

    private const string ResourceFolder = "Templates/";
    private const string Extension = ".scriban";

    // On Windows, the names of resources have backslashes.
    private static readonly Dictionary<string, string> Resources = typeof(GeneratorTemplates)
        .Assembly.GetManifestResourceNames()
        .Where(resource => resource.StartsWith(ResourceFolder, StringComparison.Ordinal))
        .ToDictionary(resource => resource[ResourceFolder.Length..^Extension.Length].Replace('\\', '/'));

    /// <summary>The built-in templates, such as <c>scaffold/index.html</c>.</summary>
    public static IEnumerable<string> Names => Resources.Keys.Order(StringComparer.Ordinal);

    /// <summary>Where an application keeps its own version of a template.</summary>
    public static string PathOf(string name) => $"{Folder}/{name}{Extension}";

    public static string ReadBuiltIn(string name)
    {
        using var reader = new StreamReader(
            typeof(GeneratorTemplates).Assembly.GetManifestResourceStream(Resources[name])!
        );
        return reader.ReadToEnd();
    }

    /// <param name="name">The template.</param>
    /// <param name="values">An object whose properties are the template's variables, in snake case.</param>
    /// <exception cref="LudoException">The template has an error.</exception>
    public string Render(string name, object values)
    {
        var template = Template.Parse(Read(name), name);
        if (template.HasErrors)
            throw Error(template.Messages[0].Message, template.Messages[0].Span);

        var variables = new ScriptObject();
        variables.Import(values);
        var context = new TemplateContext
        {
            StrictVariables = true,
            EnableRelaxedMemberAccess = false,
            AutoIndent = false,
            NewLine = "\n",
            TemplateLoader = this,
        };
        context.PushGlobal(variables);
        try
        {
            return template.Render(context);
        }
        catch (ScriptRuntimeException failure)
        {
            throw Error(failure.OriginalMessage, failure.Span);
        }
    }

    string ITemplateLoader.GetPath(TemplateContext context, SourceSpan callerSpan, string templateName) => templateName;

    // An included template's last line break would split the line that includes it.
    string ITemplateLoader.Load(TemplateContext context, SourceSpan callerSpan, string templatePath) =>
        Read(templatePath).TrimEnd('\n');

    ValueTask<string?> ITemplateLoader.LoadAsync(TemplateContext context, SourceSpan callerSpan, string templatePath) =>
        throw new NotSupportedException();

    private static LudoException Error(string message, SourceSpan span) =>
        new(
            CliDiagnostics.BadTemplate,
            $"{message.TrimEnd('.')}. Correct the template, or delete it to use Ludo's.",
            PathOf(span.FileName),
            span.Start.Line + 1,
            span.Start.Column + 1
        );

    private string Read(string name)
    {
        var own = Path.Combine(applicationFolder, PathOf(name));
        return File.Exists(own) || !Resources.ContainsKey(name)
            ? TextDecoding.Decode(File.ReadAllBytes(own))
            : ReadBuiltIn(name);
    }
}
