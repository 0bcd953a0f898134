using Ludo.Cli.Generators;

namespace Ludo.Cli.Tests.Generators;

public sealed class TemplateTests : IDisposable
{
    private const string Own = "generators/job/job.cs.scriban";

    private readonly ScratchFolder scratch = new() { ["App.csproj"] = "<Project />" };

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task The_templates_of_a_kind_are_copied()
    {
        var call = await Call.Ludo("generate", "templates", "job", "--dir", scratch.Root);

        Assert.Equal($"create  {Own}\ncreate  generators/job/tests.cs.scriban\n", call.Output);
        Assert.Contains(": Job", scratch[Own]);
    }

    [Fact]
    public void The_applications_own_template_wins()
    {
        scratch[Own] = "\uFEFFrecord {{ type.name }};\r\n";

        Assert.Equal("record Sweep;\n", Render());
    }

    [Theory]
    [InlineData("\n{{ typ.name }}")]
    [InlineData("\n{{ type.nme }}")]
    [InlineData("\n{{ if }}")]
    public void An_error_in_it_has_its_line(string template)
    {
        scratch[Own] = template;

        var error = Assert.Throws<LudoException>(Render);

        Assert.Equal(("LUDO5073", Own, 2), (error.Id, error.File, error.Line));
    }

    private string Render() =>
        new GeneratorTemplates(scratch.Root).Render("job/job.cs", new { type = new TypeName("", "Sweep") });
}
