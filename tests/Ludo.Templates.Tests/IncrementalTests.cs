using System.Reflection.PortableExecutable;
using System.Text;
using Ludo.Compiler;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Emit;

namespace Ludo.Templates.Tests;

public sealed class IncrementalTests
{
    private readonly Site site = new()
    {
        ["main.html"] = "<title>#{get 'title' /}</title>#{doLayout /}",
        ["tags/card.html"] = "#{params Order order /}${order.Name}",
        ["Orders/show.html"] = "#{params Order order /}\n#{extends 'main.html' /}\n<p>#{card order /}\n  ${order.Id}",
        ["Orders/index.html"] = "#{extends 'main.html' /}none",
    };

    [Theory]
    [InlineData("main.html", "<!doctype html>\n<title>#{get 'title' /}!</title>#{doLayout /}")]
    [InlineData("tags/card.html", "\n\n#{params Order order /}<b>${order.Total}</b>")]
    public void Editing_the_text_of_one_template_regenerates_only_that_template(string name, string text)
    {
        var result = Edit(name, text);
        Assert.Single(Reasons(result.TrackedSteps[TemplatePipeline.ParseStep]), reason =>
            reason != IncrementalStepRunReason.Cached
        );
        Assert.Single(Reasons(result.TrackedSteps[TemplatePipeline.EmitStep]), reason =>
            reason != IncrementalStepRunReason.Cached
        );

        // Its source, and the check of its message keys.
        Assert.Equal(
            2,
            Reasons(result.TrackedOutputSteps.SelectMany(steps => steps.Value))
                .Count(reason => reason != IncrementalStepRunReason.Cached)
        );
    }

    [Fact]
    public void Editing_the_parameters_of_a_tag_checks_its_callers_again()
    {
        var result = Edit("tags/card.html", "#{params Order order, int size /}");
        Assert.StartsWith(
            "app/views/Orders/show.html(3,4): error LUDO2013",
            CompiledApp.Describe(Assert.Single(result.Diagnostics))
        );
        Assert.Equal(
            2,
            Reasons(result.TrackedSteps[TemplatePipeline.EmitStep])
                .Count(reason => reason == IncrementalStepRunReason.Modified)
        );
    }

    [Fact]
    public void A_breakpoint_can_stand_on_a_tag_and_on_a_value()
    {
        using var image = new MemoryStream();
        site.Files.Compile()
            .Compilation.Emit(image, options: new EmitOptions(debugInformationFormat: DebugInformationFormat.Embedded));
        image.Position = 0;
        using var assembly = new PEReader(image);
        var entry = assembly
            .ReadDebugDirectory()
            .Single(found => found.Type == DebugDirectoryEntryType.EmbeddedPortablePdb);
        using var symbols = assembly.ReadEmbeddedPortablePdbDebugDirectoryData(entry);
        var reader = symbols.GetMetadataReader();
        var points = reader
            .MethodDebugInformation.SelectMany(method => reader.GetMethodDebugInformation(method).GetSequencePoints())
            .Where(point =>
                !point.IsHidden
                && reader
                    .GetString(reader.GetDocument(point.Document).Name)
                    .EndsWith("show.html", StringComparison.Ordinal)
            )
            .Select(point => (point.StartLine, point.StartColumn));
        Assert.Equal([(2, 1), (3, 4), (4, 3)], points.Distinct().Order());
    }

    private static IEnumerable<IncrementalStepRunReason> Reasons(IEnumerable<IncrementalGeneratorRunStep> steps) =>
        steps.SelectMany(step => step.Outputs).Select(output => output.Reason);

    private GeneratorRunResult Edit(string name, string text)
    {
        var compilation = site.Files.CreateCompilation();
        var files = site.Files.AdditionalFiles();
        var old = files.Single(file => file.Path.EndsWith(name, StringComparison.Ordinal));
        return site
            .Files.CreateDriver()
            .ReplaceAdditionalTexts([.. files])
            .RunGenerators(compilation)
            .ReplaceAdditionalText(old, new MemoryFile(old.Path, Encoding.UTF8.GetBytes(text)))
            .RunGenerators(compilation)
            .GetRunResult()
            .Results.Single();
    }
}
