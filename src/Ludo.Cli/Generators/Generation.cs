using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Ludo.Cli.Generators;

/// <summary>
/// What a generator works with: it reads the application, and adds rendered templates to the changes.
/// </summary>
internal sealed class Generation(Application application, ApplicationCode code, Terminal terminal)
{
    private readonly GeneratorTemplates templates = new(application.Folder);

    public Application Application => application;

    public ApplicationCode Code => code;

    public Terminal Terminal => terminal;

    public TypePlacer Placer { get; } = new(application, code);

    public ChangeSet Changes { get; } = new(application.Folder);

    /// <summary>The application's types that generated C# may name, and so may have to import.</summary>
    public List<TypeName> KnownTypes { get; } = [];

    /// <summary>What to tell the user afterwards.</summary>
    public List<string> Notes { get; } = [];

    public bool HasTests { get; } = application.Tests is not null;

    public string Render(string template, object values) => templates.Render(template, values);

    public void AddFile(string path, string template, object values) => Changes.Create(path, Render(template, values));

    /// <summary>Adds a C# file to a folder of <c>app</c>.</summary>
    public void AddClass(string folder, TypeName type, string template, object values)
    {
        var text = CSharpFile.Complete(Render(template, values), type.Namespace, KnownTypes, code);
        Changes.Create($"app/{folder}/{type.Name}.cs", text);
    }

    /// <summary>Adds a C# file to the tests, if the application has any.</summary>
    public void AddTest(string name, string template, object values)
    {
        if (HasTests)
            Changes.Create(
                $"test/{name}.cs",
                CSharpFile.Complete(Render(template, values), TestNamespace(), KnownTypes, null)
            );
        else
            Notes.Add("No tests were written, since there is no test project. 'ludo add testing' makes one.");
    }

    public void AddRoutes(string template, object values) =>
        Changes.Edit(RoutesEditor.Path, file => RoutesEditor.Add(file, Render(template, values)));

    public void AddMessages(string template, object values) =>
        Changes.Edit(MessagesEditor.Path, file => MessagesEditor.Add(file, Render(template, values)));

    /// <summary>Adds the layout that generated pages extend, if there is none.</summary>
    public void AddLayoutIfMissing()
    {
        if (Changes.Read(LayoutEditor.Path) is null)
            AddFile(LayoutEditor.Path, "controller/layout.html", new { });
    }

    private string TestNamespace()
    {
        var neighbour = Directory
            .EnumerateFiles(application.Tests!.Folder, "*.cs")
            .Order(StringComparer.Ordinal)
            .FirstOrDefault();
        var root = SyntaxFactory.ParseCompilationUnit(
            neighbour is null ? "" : TextDecoding.Decode(File.ReadAllBytes(neighbour))
        );
        return root.Members.OfType<BaseNamespaceDeclarationSyntax>().FirstOrDefault()?.Name.ToString() ?? "";
    }
}
