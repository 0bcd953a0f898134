using Ludo.Compiler;

namespace Ludo.Templates.Tests;

/// <summary>
/// No real input is known to make the generator throw, so these hand it what no file can: no text, or no index.
/// </summary>
public sealed class CrashTests
{
    private static readonly LinkIndex NoLinks = new([], [], IsIncomplete: false);

    [Fact]
    public void An_exception_in_the_template_parser_is_an_error_in_that_template()
    {
        var template = TemplateParser.Parse(File("app/views/a.html", null!));
        var generated = TemplateEmitter.Emit(template, new TemplateIndex([Signature.Of(template)]), NoLinks);

        AssertBlames("app/views/a.html", Assert.Single(generated.Diagnostics));
    }

    [Fact]
    public void An_exception_in_the_emitter_is_an_error_in_that_template_which_keeps_its_method()
    {
        var template = TemplateParser.Parse(File("app/views/a.html", "@{index()}"));
        var generated = TemplateEmitter.Emit(template, new TemplateIndex([Signature.Of(template)]), links: null!);

        AssertBlames("app/views/a.html", Assert.Single(generated.Diagnostics));
        Assert.Contains("global::Ludo.View A(", generated.Code);
    }

    [Fact]
    public void An_exception_in_the_routes_parser_is_an_error_in_that_file() =>
        AssertBlames("conf/api.routes", Assert.Single(RoutesParser.Parse(File("conf/api.routes", null!)).Diagnostics));

    [Fact]
    public void An_exception_in_a_later_stage_of_the_routes_is_an_error_in_the_main_file()
    {
        AssertBlames("conf/routes", Assert.Single(RoutesPipeline.Flatten([], libraries: null!).Diagnostics));
        AssertBlames(
            "conf/routes",
            Assert.Single(RoutesPipeline.Resolve(syntax: null!, controllers: null!).Diagnostics)
        );
    }

    [Fact]
    public void An_exception_in_the_messages_parser_is_an_error_in_that_file() =>
        AssertBlames("conf/messages.fr", MessageKeys.Parse(File("conf/messages.fr", null!)).Crash!);

    [Fact]
    public void A_cancelled_build_is_no_crash() =>
        Assert.Throws<OperationCanceledException>(() =>
            CrashGuard.Run<int>("a.html", () => throw new OperationCanceledException(), _ => 0)
        );

    private static SourceFile File(string name, string text) => new(AppFiles.Folder + name, name, text);

    private static void AssertBlames(string name, DiagnosticInfo diagnostic) =>
        Assert.StartsWith(
            $"{name}(1,1): error LUDO2045: Ludo failed on this file with ",
            CompiledApp.Describe(diagnostic.ToRoslyn())
        );
}
