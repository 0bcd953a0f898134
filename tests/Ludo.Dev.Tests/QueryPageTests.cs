namespace Ludo.Dev.Tests;

/// <summary>The SQL on <c>/@requests</c>, in an application that has a database and an <c>http.path</c>.</summary>
[Collection(nameof(Wall))]
public sealed class QueryPageTests(Wall wall)
{
    [Fact]
    public async Task An_awaited_query_that_repeats_is_flagged_with_its_line()
    {
        var entry = await Newest("/wall/notes/awaited");

        Assert.Matches(@"GET /wall/notes/awaited  5 queries  200 .* N\+1", entry);
        Assert.Contains("The same query ran 4 times, at app/Notes.cs:13.", entry, StringComparison.Ordinal);
        Assert.Matches(@"app/Notes.cs:11, [\d.]+ ms\s+SELECT body AS Value FROM note", entry);
    }

    [Fact]
    public async Task A_query_in_a_template_has_the_templates_line() =>
        Assert.Contains(
            "The same query ran 3 times, at app/views/Notes/list.html:3.",
            await Newest("/wall/notes/listed"),
            StringComparison.Ordinal
        );

    [Fact]
    public async Task Queries_past_the_limit_are_only_counted()
    {
        var entry = await Newest("/wall/notes/written");

        Assert.Contains("211 queries", entry, StringComparison.Ordinal);
        Assert.Contains("10 more are not listed.", entry, StringComparison.Ordinal);
        Assert.DoesNotContain("N+1", entry, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_query_that_fails_is_listed() =>
        Assert.Matches(@"ms, failed\s+DELETE FROM absent", await Newest("/wall/notes/broken"));

    [Fact]
    public async Task SQL_stays_text()
    {
        await wall.Run.Get("/wall/notes/awaited");

        var page = await wall.Run.Get("/wall/@requests", "Accept: text/html");

        Assert.Contains("body &lt;&gt; &#39;&lt;b&gt;&#39;", page.Body, StringComparison.Ordinal);
    }

    // A request's entry runs up to the next line that starts with a time.
    private async Task<string> Newest(string path)
    {
        await wall.Run.Get(path);
        var text = (await wall.Run.Get("/wall/@requests")).Body;
        var entries = System.Text.RegularExpressions.Regex.Split(text, @"\n\d\d:\d\d:\d\d  ");
        return entries.First(entry => entry.StartsWith($"GET {path} ", StringComparison.Ordinal));
    }
}
