using System.Text.RegularExpressions;

namespace Ludo.Docs.Tests;

public sealed partial class DocsTests
{
    private static IEnumerable<string> Pages =>
        Directory
            .GetFiles(Repository.Root, "*.md")
            .Select(path => Path.GetFileName(path))
            .Concat(Repository.Files("docs", "*.md"));

    [Fact]
    public void Every_diagnostic_has_one_row_in_the_docs_and_every_row_has_a_diagnostic()
    {
        var inCode = Repository
            .Files("src", "*")
            .SelectMany(path => Id().Matches(Repository.Read(path)))
            .Select(match => match.Value)
            .ToHashSet();
        var rows = Repository
            .Files("docs/diagnostics", "*.md")
            .SelectMany(path => Row().Matches(Repository.Read(path)))
            .Select(match => match.Groups[1].Value)
            .ToList();

        Assert.NotEmpty(inCode);
        AssertNone(inCode.Except(rows).Select(id => $"{id} has no row in docs/diagnostics."));
        AssertNone(rows.Except(inCode).Select(id => $"{id} has a row, but nothing in src reports it."));
        AssertNone(rows.CountBy(id => id).Where(id => id.Value > 1).Select(id => $"{id.Key} has {id.Value} rows."));
    }

    [Fact]
    public void Every_example_that_names_its_source_is_in_that_file()
    {
        Assert.Contains(Pages, page => Example().IsMatch(Repository.Read(page)));
        AssertNone(
            Pages.SelectMany(page => StaleExamples(Repository.Read(page)).Select(problem => $"{page}: {problem}"))
        );
    }

    [Theory]
    [InlineData("<!-- from: global.json -->\n```json\n    \"sdk\": 1\n```", "global.json lacks")]
    [InlineData("<!-- from: global.json -->\n```json\n}\n{\n```", "global.json lacks")]
    [InlineData("<!-- from: absent.cs -->\n```\nx\n```", "absent.cs does not exist")]
    [InlineData("<!-- from: global.json -->\nProse.", "not followed by a code block")]
    public void An_example_that_has_drifted_is_found(string page, string expected) =>
        Assert.Contains(expected, Assert.Single(StaleExamples(page)));

    [Fact]
    public void Every_link_to_a_file_leads_to_one() =>
        AssertNone(
            from page in Pages
            from link in Link().Matches(Code().Replace(Repository.Read(page), ""))
            let target = link.Groups[1].Value
            where !Path.Exists(Path.Combine(Repository.Root, Path.GetDirectoryName(page)!, target))
            select $"{page} links to {target}, which does not exist."
        );

    [Fact]
    public void Every_link_to_a_heading_leads_to_one() =>
        AssertNone(
            from page in Pages
            from link in HeadingLink().Matches(Code().Replace(Repository.Read(page), ""))
            let target = link.Groups[1].Value is { Length: > 0 } other
                ? Path.Combine(Path.GetDirectoryName(page)!, other)
                : page
            where !Anchors(target).Contains(link.Groups[2].Value)
            select $"{page} links to {target}#{link.Groups[2].Value}, which has no such heading."
        );

    private static IEnumerable<string> Anchors(string page) =>
        Repository
            .Read(page)
            .Split('\n')
            .Where(line => line.StartsWith('#'))
            .Select(line =>
                string.Concat(
                        line.TrimStart('#').Trim().Replace(' ', '-').Where(c => char.IsLetterOrDigit(c) || c == '-')
                    )
                    .ToLowerInvariant()
            );

    // The lines have to be in the file in the same order. Indentation does not count, and lines may be left out between
    // them.
    private static IEnumerable<string> StaleExamples(string page)
    {
        foreach (Match example in Example().Matches(page))
        {
            var source = example.Groups["source"].Value;
            if (!example.Groups["code"].Success)
                yield return $"'from: {source}' is not followed by a code block.";
            else if (!File.Exists(Path.Combine(Repository.Root, source)))
                yield return $"{source} does not exist.";
            else if (FirstMissing(Lines(example.Groups["code"].Value), Lines(Repository.Read(source))) is { } line)
            {
                yield return $"{source} lacks, at that point: {line}";
            }
        }
    }

    private static string? FirstMissing(string[] shown, string[] real)
    {
        var next = 0;
        return Array.Find(shown, line => (next = Array.IndexOf(real, line, next) + 1) == 0);
    }

    private static string[] Lines(string text) =>
        text.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private static void AssertNone(IEnumerable<string> problems)
    {
        var report = string.Join('\n', problems);
        Assert.True(report.Length == 0, report);
    }

    [GeneratedRegex(@"\bLUDO[0-9]{4}\b")]
    private static partial Regex Id();

    [GeneratedRegex(@"^\|\s*`?(LUDO[0-9]{4})`?\s*\|", RegexOptions.Multiline)]
    private static partial Regex Row();

    [GeneratedRegex(
        @"^ *<!-- from: (?<source>\S+) -->(\s*```[^\n]*\n(?<code>.*?)^ *```)?",
        RegexOptions.Multiline | RegexOptions.Singleline
    )]
    private static partial Regex Example();

    [GeneratedRegex(@"```.*?```|`[^`\n]*`", RegexOptions.Singleline)]
    private static partial Regex Code();

    [GeneratedRegex(@"\]\(([^)#:\s]+)(#[^)]*)?\)")]
    private static partial Regex Link();

    [GeneratedRegex(@"\]\(([^)#:\s]*)#([^)]+)\)")]
    private static partial Regex HeadingLink();
}
