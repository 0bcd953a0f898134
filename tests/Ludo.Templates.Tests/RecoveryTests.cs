using System.Reflection;
using Ludo.Compiler;
using Microsoft.CodeAnalysis;

namespace Ludo.Templates.Tests;

/// <summary>What a tool gets from the parser for a template with syntax errors.</summary>
public sealed class RecoveryTests
{
    [Theory]
    [InlineData("a${order.}b${next}", "text error text ${next}")]
    [InlineData("${order.\n<p>${next}", "error text ${next}")]
    [InlineData("#{if a b}${inner}#{/if}${next}", "if(${inner}) ${next}")]
    [InlineData("#{list items}#{if a}${inner}#{/list}${next}", "list(if(${inner})) ${next}")]
    [InlineData("#{if a}${inner}", "if(${inner})")]
    [InlineData("#{/if}${next}", "error ${next}")]
    [InlineData("%{ var a = 1;\n<p>${next}", "error text ${next}")]
    public void The_nodes_around_an_error_are_kept(string text, string expected)
    {
        var template = Parse(text);

        Assert.Single(template.Diagnostics);
        Assert.Equal(expected, Outline(template.Nodes));
    }

    [Fact]
    public void Independent_errors_are_all_reported()
    {
        var site = new Site { ["a.html"] = "${1 +}\n#{if 1 2}x#{/if}\n<p>${'a}</p>" };

        var places = site.Diagnostics.Select(line => line.Split(',')[0] + " " + line.Split(' ')[2]);

        Assert.Equal(["a.html(1 LUDO2004:", "a.html(2 LUDO2004:", "a.html(3 LUDO2001:"], places);
    }

    [Fact]
    public void The_inside_of_an_unclosed_comment_gives_no_errors() =>
        Assert.Equal("LUDO2001", Assert.Single(Parse("*{ was:\n${1 +}\n#{/if}").Diagnostics).Kind.Id);

    [Fact]
    public void The_parser_stops_after_twenty_errors_and_still_reads_the_parameters()
    {
        var template = Parse(string.Concat(Enumerable.Repeat("${1 +}\n", 1000)) + "#{params int id /}");

        Assert.Equal(20, template.Diagnostics.Count);
        Assert.Equal("id", Assert.Single(template.Parameters!.Value).Name.Text);
    }

    [Fact]
    public void The_help_link_of_each_diagnostic_leads_to_the_page_that_explains_it()
    {
        var kinds = typeof(DiagnosticInfo)
            .Assembly.GetTypes()
            .SelectMany(type => type.GetFields(BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Static))
            .Where(field => field.FieldType == typeof(DiagnosticDescriptor))
            .Select(field => (DiagnosticDescriptor)field.GetValue(null)!)
            .ToList();

        Assert.NotEmpty(kinds);
        Assert.All(kinds, kind =>
        {
            var link = new DiagnosticInfo(kind, default, "").HelpLink;
            Assert.Contains($"| {kind.Id} |", File.ReadAllText(Path.Combine(Repository.Root, link)));
        });
    }

    private static Template Parse(string text) =>
        TemplateParser.Parse(new SourceFile("/a.html", "app/views/a.html", text));

    private static string Outline(IEnumerable<TemplateNode> nodes) =>
        string.Join(
            ' ',
            nodes.Select(node =>
                node switch
                {
                    TagNode tag => $"{tag.Name.Text}({Outline(tag.Body)})",
                    TextNode => "text",
                    ErrorNode => "error",
                    _ => node.At.Text,
                }
            )
        );
}
