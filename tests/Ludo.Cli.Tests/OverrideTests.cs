namespace Ludo.Cli.Tests;

/// <summary>What <c>ludo override</c> does once it has found the application's modules.</summary>
public sealed class OverrideTests : IDisposable
{
    private static readonly ModuleSource Board = new(
        "board",
        new Dictionary<string, string>
        {
            ["Mails/posted.html"] = "<p>Posted</p>",
            ["Mails/posted.txt"] = "Posted",
            ["tags/card.html"] = "Card",
            ["../../outside.html"] = "Never written",
        }
    );

    private readonly ScratchFolder application = new();
    private readonly StringWriter output = new() { NewLine = "\n" };
    private readonly StringWriter errors = new() { NewLine = "\n" };

    [Theory]
    [InlineData("Mails/posted.txt", "Mails/posted.txt")]
    [InlineData("mails\\posted", "Mails/posted.html Mails/posted.txt")]
    [InlineData(null, "Mails/posted.html Mails/posted.txt tags/card.html")]
    public void It_copies_one_file_or_every_format_of_a_view_or_all(string? template, string expected)
    {
        Copy("board", template);

        var paths = expected.Split(' ');
        Assert.Equal(string.Concat(paths.Select(path => $"Created app/views/board/{path}\n")), output.ToString());
        Assert.All(paths, path => Assert.Equal(Board.Templates[path], application["app/views/board/" + path]));
    }

    [Fact]
    public void Among_several_a_file_that_exists_is_kept_and_named()
    {
        application["app/views/board/Mails/posted.txt"] = "Mine";

        Copy("board", "Mails/posted");

        Assert.Equal("Mine", application["app/views/board/Mails/posted.txt"]);
        Assert.Equal("Created app/views/board/Mails/posted.html\n", output.ToString());
        Assert.Equal("Skipped app/views/board/Mails/posted.txt, which already exists.\n", errors.ToString());
    }

    [Fact]
    public void An_override_under_another_spelling_is_found()
    {
        application["app/views/Board/tags/card.tag"] = "Mine";

        var error = Assert.Throws<LudoException>(() => Copy("board", "tags/card"));

        Assert.Contains(
            "LUDO5061: app/views/Board/tags/card.tag already exists, so nothing was copied.",
            error.Message
        );
    }

    [Theory]
    [InlineData("bord", null, "The application has no module 'bord'. Did you mean 'board'?")]
    [InlineData("accounts", null, "Its modules are: board.")]
    [InlineData("board", "tags/crad", "has no template 'tags/crad'. Did you mean 'tags/card'?")]
    [InlineData("board", "../../outside.html", "It has: Mails/posted.html, Mails/posted.txt, tags/card.html.")]
    public void An_unknown_name_is_an_error_that_offers_the_known_ones(string module, string? template, string expected)
    {
        var error = Assert.Throws<LudoException>(() => Copy(module, template));

        Assert.Equal("LUDO5060", error.Id);
        Assert.EndsWith(expected, error.Message);
    }

    public void Dispose()
    {
        application.Dispose();
        output.Dispose();
        errors.Dispose();
    }

    private void Copy(string module, string? template) =>
        new TemplateCopier(application.Root, new Terminal(output, errors)).Copy([Board], module, template);
}
