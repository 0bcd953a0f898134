using System.Text.RegularExpressions;
using Ludo.Compiler;

namespace Ludo.Templates.Tests;

public sealed partial class SlipTests
{
    private const string Page = """
        #{params Order order,
            string note = 'a' /}
        #{extends 'main.html' /}
        #{set title:'Orders',
              tab:2 /}
        *{ The list,
           and its total }*
        #{list items:orders, as:'each'}
          <p class="${each_parity}" id="row">It's ${each.Name}</p>
          #{if each.Total > 1}
            #{if note}
              &{'count', each.Id}
            #{/if}
            #{card each.Name, wide:true /}
          #{/if}
          #{else}
            #{card 'none'}
              <a href="/help">Don't</a>
            #{/card}
          #{/else}
        #{/list}
        %{ var total = 0;
           total += 'ab'.Length; }%
        %{ if (total > 1) { }%
          #{form 'save', id:'f'}
            <input name="${note}">
          #{/}
        %{ } }%
        *{ The end }*
        <script>function f() { return ${note}; }</script>
        """;

    [Fact]
    public void A_character_missing_from_a_sample_is_reported_on_its_line()
    {
        var samples = Repository.Files("samples", "*.html").Where(path => path.Contains("/app/views/"));
        var misplaced = samples.Select(Repository.Read).Append(Page).SelectMany(Misplaced).ToList();

        Assert.True(misplaced.Count == 0, string.Join('\n', misplaced));
    }

    [Fact]
    public void A_character_missing_from_a_sample_gives_at_most_one_syntax_error()
    {
        var samples = Repository.Files("samples", "*.html").Where(path => path.Contains("/app/views/"));
        var cascades =
            from text in samples.Select(Repository.Read).Append(Page)
            from slip in Slips().Matches(text)
            let errors = Parse("page.html", text.Remove(slip.Index, 1)).Diagnostics
            where errors.Count > 1
            select string.Join(" / ", errors.Select(error => $"{error.Span.Line}: {error.Message}"));

        Assert.Empty(cascades);
    }

    [Fact]
    public void A_template_that_is_typed_character_by_character_keeps_its_parameters_and_nodes()
    {
        var firstTag = Page.IndexOf("#{set", StringComparison.Ordinal);
        for (var length = firstTag; length <= Page.Length; length++)
        {
            var template = Parse("page.html", Page[..length]);

            Assert.InRange(template.Diagnostics.Count, 0, 1);
            Assert.Equal(["order", "note"], template.Parameters!.Value.Select(parameter => parameter.Name.Text));
            Assert.Contains(template.Nodes, node => node is TagNode { Name.Text: "extends" });
        }
    }

    [Theory]
    [InlineData("#{list items", "#{lsit items", "LUDO2010", "Did you mean 'list'?")]
    [InlineData("#{card 'none'}", "#{crad 'none'}", "LUDO2010", "Did you mean 'card'?")]
    [InlineData("#{/card}", "#{/crad}", "LUDO2003", "Did you mean '#{/card}'?")]
    [InlineData("#{/list}", "{/list}", "LUDO2002", "Write #{/list}.")]
    [InlineData("#{/card}", "#{card}", "LUDO2002", "Did you mean '#{/card}'?")]
    [InlineData("#{if note}", "{if note}", "LUDO2003", "Start it with #{if.")]
    [InlineData("tab:2 /}", "tab:2 /", "LUDO2001", "End it with }")]
    [InlineData("'ab'", "'ab", "LUDO2001", "quote on this line")]
    [InlineData("\"row\"", "\"row", "LUDO2033", "Add the missing \"")]
    [InlineData("total > 1) { }%", "total > 1) }%", "LUDO2004", "opens no block")]
    public void A_slip_is_named_on_its_line(string right, string wrong, string id, string words)
    {
        var line = Page.AsSpan(0, Page.IndexOf(right, StringComparison.Ordinal)).Count('\n') + 1;

        var first = FirstDiagnostic(Page.Replace(right, wrong))!;

        Assert.Equal($"{line} {id}", $"{first.Span.Line} {first.Kind.Id}");
        Assert.Contains(words, first.Message);
    }

    // Leaves out each delimiter, quote and slash in turn, and a letter of each tag's name.
    private static IEnumerable<string> Misplaced(string text)
    {
        Assert.Null(FirstDiagnostic(text));
        foreach (Match slip in Slips().Matches(text))
        {
            var line = text.AsSpan(0, slip.Index).Count('\n') + 1;
            var damaged = text.Remove(slip.Index, 1);
            if (
                FirstDiagnostic(damaged) is not { } first
                || first.Span.Line == line
                || IsInSameTag(damaged, slip, first)
            )
                continue;
            yield return $"Line {line} is blamed on line {first.Span.Line}: {damaged.Split('\n')[line - 1].Trim()} "
                + $"({first.Message})";
        }
    }

    // A tag that lacks its slash is an opening tag, and all its lines are marked.
    private static bool IsInSameTag(string text, Match slip, DiagnosticInfo diagnostic) =>
        slip.Value == "/" && diagnostic.Span.EndLine == text.AsSpan(0, slip.Index).Count('\n') + 1;

    // The samples' other templates and their routes are left out, and so are the diagnostics that this causes.
    private static DiagnosticInfo? FirstDiagnostic(string text)
    {
        var page = Parse("page.html", text);
        string[] tags = ["card", "input", "lines", "picture", "stock"];
        var others = tags.Select(tag => Parse($"tags/{tag}.html", "#{params /} ${"))
            .Append(Parse("main.html", "${"))
            .Select(other => Signature.Of(other) with { Parameters = null });
        var index = new TemplateIndex([Signature.Of(page), .. others]);
        return TemplateEmitter
            .Emit(page, index, new LinkIndex([], [], IsIncomplete: true))
            .Diagnostics.FirstOrDefault();
    }

    private static Template Parse(string name, string text) =>
        TemplateParser.Parse(new SourceFile("/" + name, "app/views/" + name, text));

    [GeneratedRegex("""[{}'"#%*]|/(?=\})|(?<=#\{)/|(?<=#\{/?\w)\w""")]
    private static partial Regex Slips();
}
