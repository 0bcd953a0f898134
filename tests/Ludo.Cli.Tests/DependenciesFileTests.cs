using System.Text;
using CsCheck;

namespace Ludo.Cli.Tests;

public sealed class DependenciesFileTests
{
    private const string Example = """
        require:
            - Humanizer 2.14.1:
                exclude: [Humanizer.Core.fr, Humanizer.Core.zh-*]
            - Markdig [0.37,1.0)
            - Bogus 35.+:
                id: test

        repositories:
            - company:
                root: https://packages.example.org/v3/index.json
                contains: [Acme.*]
        """;

    [Theory]
    [InlineData("2.14.1", "2.14.1")]
    [InlineData("1.0.0-rc.1+build", "1.0.0-rc.1+build")]
    [InlineData("", "*")]
    [InlineData("latest.release", "*")]
    [InlineData("latest.integration", "*-*")]
    [InlineData("1.4.+", "1.4.*")]
    [InlineData("1.*", "1.*")]
    [InlineData("[1.0]", "[1.0]")]
    [InlineData("[1.0,2.0[", "[1.0,2.0)")]
    [InlineData("]1.0, 2.0]", "(1.0,2.0]")]
    [InlineData("[1.0,)", "[1.0,)")]
    [InlineData("(,2.0[", "(,2.0)")]
    public void A_version_is_read_in_ivys_spelling_or_nugets(string written, string expected) =>
        Assert.Equal(expected, Assert.Single(Read($"require:\n  - Tea {written}").Requirements).Version);

    [Theory]
    [InlineData("utf-8", "\n")]
    [InlineData("utf-8", "\r")]
    [InlineData("utf-16", "\r\n")]
    [InlineData("utf-16BE", "\r\n")]
    public void A_file_is_read_however_it_was_saved(string encoding, string lineEnd)
    {
        using var folder = new ScratchFolder();
        (folder["Shop.csproj"], folder["conf/Dependencies.YML"]) = ("", "");
        var text = Example
            .Replace("    ", "\t")
            .Replace("require", "Require")
            .Replace("id: ", "id:\u00A0")
            .ReplaceLineEndings(lineEnd);
        File.WriteAllText(folder.PathOf("conf/Dependencies.YML"), text, Encoding.GetEncoding(encoding));

        var file = DependenciesFile.Of(Application.At(folder.Root));

        Assert.Empty(file.Errors);
        Assert.Equal(
            [
                "Humanizer 2.14.1 Humanizer.Core.fr,Humanizer.Core.zh-* False",
                "Markdig [0.37,1.0)  False",
                "Bogus 35.*  True",
            ],
            file.Requirements.Select(each =>
                $"{each.Name} {each.Version} {string.Join(',', each.Excluded)} {each.IsForTests}"
            )
        );
        Assert.Equal(["Acme.*"], Assert.Single(file.Feeds).Patterns);
    }

    [Fact]
    public void In_a_file_from_play_each_line_that_has_to_be_replaced_is_named()
    {
        var file = Read(
            """
            self: acme -> shop 1.0
            require:
                - play 1.5
                - play -> secure
                - org.jsoup -> jsoup 1.8.3:
                    transitive: false
                - com.acme:tools:1.0
                - Markdig 0.37.0:
                  force: true
            repositories:
                - central:
                    type: iBiblio
                    root: "https://maven.example.org/"
            """
        );

        Assert.Collection(
            file.Errors.Select(error => error.Message),
            line =>
                Assert.StartsWith("conf/dependencies.yml(4,7): error LUDO5042: 'secure' is a module of Play's", line),
            line =>
                Assert.StartsWith(
                    "conf/dependencies.yml(5,7): error LUDO5042: 'org.jsoup -> jsoup 1.8.3' is a Maven coordinate",
                    line
                ),
            line =>
                Assert.StartsWith(
                    "conf/dependencies.yml(7,7): error LUDO5042: 'com.acme:tools:1.0' is a Maven coordinate",
                    line
                ),
            line =>
                Assert.StartsWith(
                    "conf/dependencies.yml(11,7): error LUDO5042: 'central' is a repository of Maven's",
                    line
                )
        );
        Assert.True(Assert.Single(file.Requirements).IsForced);
    }

    [Theory]
    [InlineData("requires:\n  - Tea", "(1,1): error LUDO5041: 'requires' has no meaning here. Did you mean 'require'?")]
    [InlineData("require:\n  - Tea: 1.0", "(2,10): error LUDO5041: Lines such as 'exclude:' are expected here.")]
    [InlineData("require:\n  - Tea $(Version)", "(2,5): error LUDO5041: '$(Version)' is not a version.")]
    [InlineData("require:\n  - Tea;Pot 1.0", "(2,5): error LUDO5041: 'Tea;Pot' is not a package's id.")]
    [InlineData("require:\n  - Tea 1\n  - tea 2", "(3,5): error LUDO5041: tea is already required on line 2.")]
    [InlineData(
        "require:\n  - Ludo.Data",
        "(2,5): error LUDO5041: Ludo's own packages come with the command. Remove this line, and run 'ludo add data'."
    )]
    [InlineData("require:\n  - ../absent", "(2,5): error LUDO5041: '../absent' is not a project file")]
    [InlineData("require:\n  - Tea 1:\n      id: prod", "(3,11): error LUDO5041: One build serves every id")]
    [InlineData("require:\n  Tea: 1", "(2,3): error LUDO5041: A list is expected here.")]
    [InlineData("require:\n  - Tea\n - Pot", "error LUDO5041: This YAML cannot be read.")]
    [InlineData("require: &a\n  - *a", "error LUDO5041: This YAML cannot be read. It has an alias")]
    [InlineData("repositories:\n  - mine:\n      type: local", "(2,5): error LUDO5041: 'mine' has no root.")]
    public void An_error_is_one_error_at_its_place(string text, string expected) =>
        Assert.Contains(expected, Assert.Single(Read(text).Errors).Message);

    [Fact]
    public void Deep_nesting_is_refused() =>
        Assert.Contains(
            "nested over 32",
            Assert.Single(Read("require:\n" + string.Concat(Enumerable.Repeat("- ", 100_000))).Errors).Message
        );

    [Fact]
    public void Any_damage_to_a_file_gives_errors_or_plain_ids_and_never_a_crash()
    {
        var damage = Gen.Select(
            Gen.Int[0, Example.Length - 1],
            Gen.Int[0, 12],
            Gen.String[Gen.Char[" \n\t\0-:[]{}*&!|>'\"#,?%$/é1a"], 0, 4]
        );
        damage
            .Array[1, 4]
            .Holds(2000, cuts =>
            {
                var text = Example;
                foreach (var (at, lost, added) in cuts)
                    text = string.Concat(text.Take(at).Concat(added).Concat(text.Skip(at + lost)));

                Assert.All(Read(text).Requirements, each =>
                    Assert.Matches(@"\A[\w.-]+ [\w.*+,\[\]()-]+\z", $"{each.Name} {each.Version}")
                );
            });
    }

    private static DependenciesFile Read(string text) =>
        new(Path.Combine(Path.GetTempPath(), "no such application", "inside"), text);
}
