namespace Ludo.Routing.Tests;

/// <summary>
/// What a plain build and an editor show when a route is right and what it names is misspelt, or the reverse.
/// </summary>
public sealed class CauseTests
{
    [Fact]
    public void A_controller_with_a_misspelt_base_class_is_not_blamed_on_the_routes()
    {
        var files = new AppFiles
        {
            ["conf/routes"] = "GET / Pages.index\nGET /again Pages.index",
            ["app/Pages.cs"] = "\npublic sealed class Pages : Controler { public IResult Index() => Results.Ok(); }",
        };

        var diagnostics = files.Compile().Diagnostics;

        Assert.All(diagnostics, line => Assert.StartsWith("app/Pages.cs(2,", line, StringComparison.Ordinal));
        Assert.Single(diagnostics, line => line.EndsWith("Did you mean 'Controller'?", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("GET /p/ staticDir:pubic", "public")]
    [InlineData("GET /p/ staticDir:Public", "public")]
    [InlineData("GET /p/ staticDir:public/styels", "public/styles")]
    [InlineData("GET /p staticFile:public/styles/site.cs", "public/styles/site.css")]
    [InlineData("GET /p/ staticDir:uploads", null)]
    [InlineData("GET /p/ staticDir:public/js", null)]
    [InlineData("GET /p/ staticDir:public\nGET /q/ staticDir:public2", null)]
    public void A_static_path_that_is_missing_gets_a_warning_only_if_it_is_near_one_that_exists(
        string routes,
        string? meant
    )
    {
        var files = new AppFiles
        {
            ["conf/routes"] = routes,
            ["public/styles/site.css"] = "",
            ["public/css/a.css"] = "",
        };

        var suggestions = files.Compile().Diagnostics.Select(line => line.Split("Did you mean ")[^1]);

        Assert.Equal(meant is null ? [] : [$"'{meant}'?"], suggestions);
    }
}
