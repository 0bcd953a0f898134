using System.Globalization;
using System.Text.RegularExpressions;
using Ludo.Compiler;
using Ludo.CompilerServices;
using Ludo.Configuration;

namespace Ludo.Docs.Tests;

/// <summary>Keeps the pages that list everything of a kind complete, and free of what does not exist.</summary>
public sealed partial class ReferenceTests
{
    // What looks like a key in the code, and is the name of a file, a metric or something internal.
    private static readonly string[] NotKeys =
    [
        "application.conf",
        "application.path",
        "cron.name",
        "play.path",
        "db.client.connection.count",
        "db.client.connection.pool.name",
        "db.client.connection.state",
        "db.default",
        "http.route",
        "jobs.sqlite",
        "ludo.cache.reads",
        "ludo.cache.result",
        "ludo.dev.scratch",
        "ludo.job.duration",
        "ludo.job.name",
        "ludo.job.state",
        "ludo.queue.delay",
        "ludo.queue.depth",
        "ludo.queue.name",
        "ludo.mail.duration",
        "ludo.modules.enabledBy",
        "ludo.path",
        "ludo.requests.suspended",
        "ludo.signin.1",
        "ludo.sockets.open",
    ];

    // Every package that the test project refers to, as an application would find them.
    private static readonly List<Setting> Declared =
    [
        .. CoreSettings.All,
        .. (
            (ApplicationManifest)
                Activator.CreateInstance(new AppFiles().Compile().Assembly.GetType("LudoGenerated.Application")!)!
        )
            .Settings()
            .DistinctBy(setting => setting.Key),
    ];

    [Fact]
    public void The_page_of_settings_is_what_the_packages_declare() =>
        AssertSame(
            Declared.Select(setting => $"`{setting.Key}` | {setting.Type} | {setting.DefaultText} | {setting.Help}"),
            Rows("docs/settings.md", "| key |")
                .Select(row => Link().Replace(string.Join(" | ", row.Take(4).Select(cell => cell.Trim())), "$1")),
            "docs/settings.md"
        );

    [Fact]
    public void Every_other_name_of_a_key_is_listed() =>
        AssertSame(
            Declared.SelectMany(setting => setting.Aliases.Select(alias => $"{alias} for {setting.Key}")),
            Rows("docs/settings.md", "| Ludo's |")
                .SelectMany(row => Quoted(row[1]).Select(other => $"{other} for {Quoted(row[0])[0]}")),
            "docs/settings.md"
        );

    [Fact]
    public void Every_key_of_a_sign_in_provider_is_listed() =>
        AssertSame(
            InCode("src/Ludo.Auth", ProviderKey()).Distinct(),
            Rows("docs/settings.md", "| a provider")
                .SelectMany(row => Quoted(Remark().Replace(row[1] + row[2], "")))
                .Distinct(),
            "docs/settings.md"
        );

    [Fact]
    public void Every_key_that_the_code_reads_is_declared()
    {
        var keys = Declared.SelectMany(setting => setting.Aliases.Append(setting.Key)).ToList();
        var sections = keys.Select(key => key.Split('.')[0]).ToHashSet();
        var read = InCode("src", KeyBeingRead())
            .Union(InCode("src", DottedText()).Where(text => sections.Contains(text.Split('.')[0])))
            .ToList();

        Assert.Contains("jobs.retries", read);
        Assert.Empty(read.Except(keys).Except(NotKeys));
    }

    [Fact]
    public void Every_tag_has_a_row_and_every_row_a_tag() =>
        AssertSame(
            BuiltInTags.Names,
            Rows("docs/tags.md", "| tag |")
                .SelectMany(row => Tag().Matches(row[0]))
                .Select(match => match.Groups[1].Value)
                .Distinct(),
            "docs/tags.md"
        );

    [Fact]
    public void The_index_of_diagnostics_leads_to_the_page_of_each()
    {
        static int Number(Group digits) => int.Parse(digits.Value, CultureInfo.InvariantCulture);
        var ranges = Rows("docs/diagnostics/README.md", "| ids |")
            .SelectMany(row =>
                Range()
                    .Matches(row[0])
                    .Select(range => (From: Number(range.Groups[1]), To: Number(range.Groups[2]), Link: row[1]))
            )
            .ToList();

        Assert.Empty(
            from page in Repository.Files("docs/diagnostics", "*.md")
            from row in Rows(page, "| id |")
            let id = int.Parse(row[0].Trim()["LUDO".Length..], CultureInfo.InvariantCulture)
            where
                !ranges.Exists(range =>
                    range.From <= id
                    && id <= range.To
                    && range.Link.Contains($"({Path.GetFileName(page)})", StringComparison.Ordinal)
                )
            select $"{id} is in {page}"
        );
    }

    [Fact]
    public void The_readme_lists_every_page() =>
        Assert.All(Repository.Files("docs", "*.md").Where(page => page.Split('/').Length == 2), page =>
            Assert.Contains($"]({page})", Repository.Read("README.md"))
        );

    private static void AssertSame(IEnumerable<string> real, IEnumerable<string> listed, string page)
    {
        var report = string.Join(
            '\n',
            (IEnumerable<string>)
                [
                    .. real.Except(listed).Select(name => $"{page} lacks {name}."),
                    .. listed.Except(real).Select(name => $"{page} lists {name}, which the code does not know."),
                    .. listed
                        .CountBy(name => name)
                        .Where(name => name.Value > 1)
                        .Select(name => $"{page} lists {name.Key} more than once."),
                ]
        );
        Assert.True(report.Length == 0, report);
    }

    private static IEnumerable<string> InCode(string folder, Regex pattern) =>
        Repository
            .Files(folder, "*.cs")
            .SelectMany(path => pattern.Matches(Repository.Read(path)))
            .Select(match => match.Groups[1].Value);

    // The cells of each row, in every table whose header starts so.
    private static IEnumerable<string[]> Rows(string page, string header) =>
        Repository
            .Read(page)
            .ReplaceLineEndings("\n")
            .Split("\n\n")
            .Where(block => block.StartsWith(header, StringComparison.Ordinal))
            .SelectMany(table => table.TrimEnd().Split('\n').Skip(2))
            .Select(row => row.Split('|')[1..]);

    private static string[] Quoted(string cell) => [.. cell.Split('`').Where((_, index) => index % 2 == 1)];

    [GeneratedRegex(@"\[([^\]]*)\]\([^)]*\)")]
    private static partial Regex Link();

    [GeneratedRegex(@"\([^)]*\)")]
    private static partial Regex Remark();

    [GeneratedRegex("""\bconf\.\w+\("(\w+)["]""")]
    private static partial Regex ProviderKey();

    [GeneratedRegex("""(?:[cC]onfig(?:uration)?(?:\[|\.\w+\(|,)|const string \w*Key =)\s*"([a-z]\w*(?:\.\w+)+)["]""")]
    private static partial Regex KeyBeingRead();

    [GeneratedRegex("""["]([a-z]\w*(?:\.\w+)+)["]""")]
    private static partial Regex DottedText();

    [GeneratedRegex(@"#\{(\w+)")]
    private static partial Regex Tag();

    [GeneratedRegex("([0-9]+) to ([0-9]+)")]
    private static partial Regex Range();
}
