using System.Reflection;
using Ludo.Compiler;
using Microsoft.CodeAnalysis;

namespace Ludo.Templates.Tests;

public sealed class DocsTests
{
    [Fact]
    public void Every_diagnostic_has_a_row_in_the_docs()
    {
        var docs = Read("diagnostics.md");
        var kinds = typeof(TemplateDiagnostics)
            .GetFields(BindingFlags.Public | BindingFlags.Static)
            .Select(field => (DiagnosticDescriptor)field.GetValue(null)!);
        Assert.All(kinds, kind => Assert.Contains($"| {kind.Id} |", docs));
    }

    [Fact]
    public void The_examples_in_the_manual_compile()
    {
        var examples = Read("manual.md").Split("```html\n").Skip(1).Select(block => block.Split("```")[0]).ToList();
        Assert.Equal(3, examples.Count);
        var files = new AppFiles
        {
            ["conf/routes"] = "GET /orders/{id} Orders.show",
            ["app/Orders.cs"] = """
                public sealed record Order(int Id, string Name, decimal Total, DateOnly Due);
                public sealed class Orders : Controller { public IResult Show(int id) => Views.Orders.Index([]); }
                """,
            ["app/views/main.html"] = "#{doLayout /}",
            ["app/views/Orders/index.html"] = examples[0],
            ["app/views/tags/shop/card.html"] = examples[1],
            ["app/views/Orders/show.html"] = "#{params Order order /}" + examples[2],
        };
        Assert.Empty(files.Compile().Diagnostics);
    }

    private static string Read(string name) =>
        File.ReadAllText(Path.Combine(AppContext.BaseDirectory, name)).ReplaceLineEndings("\n");
}
