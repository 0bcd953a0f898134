namespace Ludo.Configuration.Tests;

public sealed class HoconTests
{
    [Theory]
    [InlineData("a.b = \"x\" # y", "x")]
    [InlineData("a.b = 9000 # the port", "9000")]
    [InlineData("a.b: x // y", "x")]
    [InlineData("{ \"a\": { \"b\": 1e+6, }, }", "1e+6")]
    [InlineData("a\n{\n b = 90 seconds  \n}", "90 seconds")]
    [InlineData("a { b = 1 }\na { c = 2 }", "1")]
    [InlineData("a { b = 1 }\na = 5\na { c = 2 }", null)]
    [InlineData("a.b = 1\na.b = null", null)]
    [InlineData("a.b = \"\"\"x\\n\n${HOME}\"\"\"\"", "x\\n\n${HOME}\"")]
    [InlineData("a { b = \"\\u00e9\\t${c}\" }", "é\t${c}")]
    [InlineData("a.b = ${c} and ${c}\"!\"\nc = 1\nc = 2", "2 and 2!")]
    [InlineData("a.b = 80\na.b = ${?NOT_SET}", "80")]
    [InlineData("a.b = ${?NOT_SET}", null)]
    [InlineData("a { b = ${missing} }\na.b = ${c}\nc = 1", "1")]
    [InlineData("a { b = x }\na.b = ${a.b}\":y\"\na.b = ${a.b}z", "x:yz")]
    [InlineData("base { b = 1, c = 1 }\na = ${base} { c = 2 }", "1")]
    [InlineData("base { b = 1 }\na = ${base}\na.c = 2", "1")]
    [InlineData("a { c { b = 7 } }\na = ${a.c}", "7")]
    [InlineData("a { b = ${a.c}, c = 3 }", "3")]
    [InlineData("a.b = 1\n%dev { a.b = 2 }\n%qa.a.b = ${missing}", "2")]
    public void A_value_reads_as_in_Play_2(string text, string? expected) =>
        Assert.Equal(expected, ConfFolder.ValueOf("a.b", text));

    [Theory]
    [InlineData("a = [x, \"y,z\"]", "x", "y,z")]
    [InlineData("a = [\n x // first\n y,\n]", "x", "y")]
    [InlineData("a += x\na += y", "x", "y")]
    [InlineData("a = [x] [${?NOT_SET}]\na = ${a} [y]", "x", "y")]
    [InlineData("a = x, y", "x", "y")]
    [InlineData("a = []")]
    [InlineData("b = 1")]
    public void A_list_reads_in_every_form(string text, params string[] expected)
    {
        using var folder = new ConfFolder(text);
        Assert.Equal(expected, folder.Read().GetList("a"));
    }

    [Theory]
    [InlineData("a=\"x\"\nlogger=OFF\nlogger.play=OFF", "a", "x")]
    [InlineData("a=\"x\"\nlogger.play=OFF\nlogger.play.api=OFF", "a", "x")]
    [InlineData("// note\npool={ size : 4 }\nn=1\nn.m=2", "pool.size", "4")]
    [InlineData("pool={ size : 4 }\nn=1\nn.m=2", "pool.size", "4")]
    [InlineData("// note\na=\"x\"\ndb=mem\ndb.user=\"me\"", "db", "mem")]
    public void A_key_that_starts_another_makes_a_file_properties_only_if_nothing_shows_it_to_be_HOCON(
        string text,
        string key,
        string value
    ) => Assert.Equal(value, ConfFolder.ValueOf(key, text));

    [Theory]
    [InlineData(
        "a { }\ndb=mem\ndb.pool.maxSize=5",
        "(2,1): warning LUDO3015: 'db' has no effect, because 'db.pool.maxSize' on line 3"
    )]
    [InlineData(
        "a { }\ndb.pool.maxSize=5\ndb=mem",
        "(2,1): warning LUDO3015: 'db.pool.maxSize' has no effect, because 'db' on line 3"
    )]
    public void A_value_that_HOCON_drops_for_a_longer_key_gets_a_warning(string text, string expected)
    {
        using var folder = new ConfFolder(text);
        Assert.StartsWith("conf/application.conf" + expected, Assert.Single(folder.Load().Warnings));
    }

    [Theory]
    [InlineData("include\n  \"more.conf\"")]
    [InlineData("a { }\ninclude required(\n  file(\"more.conf\")\n)")]
    public void An_include_may_go_over_several_lines(string text)
    {
        using var folder = new ConfFolder(text).With("more.conf", "more = 1");
        Assert.Equal("1", folder.Read()["more"]);
    }

    [Fact]
    public void Modules_are_added_under_either_name_and_inside_blocks()
    {
        using var folder = new ConfFolder(
            "play.modules.enabled += A\nplay { modules { enabled += B } }\nludo.modules.enabled += C\nludo.modules.enabled += D"
        );
        Assert.Equal(["A", "B", "C", "D"], folder.Read().GetList("ludo.modules.enabled"));
    }

    [Fact]
    public void An_include_merges_in_place_from_beside_the_including_file()
    {
        using var folder = new ConfFolder(
            "a = 1\nb = 1\ninclude \"more/base\"\ninclude \"absent.conf\"\nb = 3\ndb { include file(\"db.conf\") }"
        )
            .With("more/base.conf", "a = 2\nb = 2\ninclude required(\"old.properties\")")
            .With("more/old.properties", "url=http://x")
            .With("db.conf", "host = h\nurl = ${host}${a}");
        var config = folder.Read();

        Assert.Equal(("2", "3", "http://x", "h2"), (config["a"], config["b"], config["url"], config["db.url"]));
        Assert.Empty(folder.Load().Warnings);
    }

    [Fact]
    public void A_substitution_sees_the_environment_and_the_command_line()
    {
        using var folder = new ConfFolder("port = 80\nport = ${?PORT}\nhost = a\nurl = ${host}\":\"${port}");
        folder.Variables["PORT"] = "81";
        Assert.Equal("b:81", folder.Read("--host=b")["url"]);
    }

    [Theory]
    [InlineData("a {\n b = 1\n", "(1,3): error LUDO3001: This { is never closed.")]
    [InlineData("a {\n}\n}", "(3,1): error LUDO3001: This } closes nothing.")]
    [InlineData("a = [\n 1\nb = 2", "(1,5): error LUDO3001: This [ is not closed")]
    [InlineData("a { b = \"x }", "(1,9): error LUDO3001: This quote is not closed")]
    [InlineData(
        "a += 1\nurl = http://x",
        "(2,11): error LUDO3001: A bare value cannot hold ':'. Put the value in double quotes. (Line 1 makes this file HOCON.)"
    )]
    [InlineData("a {\n b =\n c = 1\n}", "(2,4): error LUDO3001: 'a.b' has no value.")]
    [InlineData("a { b = \"C:\\dir\" }", "(1,12): error LUDO3001: This backslash")]
    [InlineData("a = x\na += y", "(2,6): error LUDO3001: 'a' joins a list")]
    [InlineData("include url(\"x\")", "(1,9): error LUDO3001: Settings are never fetched")]
    [InlineData(
        "db { host = h }\nurl = ${db.hots}",
        "(2,7): error LUDO3002: 'url' needs db.hots, which is neither a key nor an environment variable that is set. Did you mean 'db.host'?"
    )]
    [InlineData("a = ${b}\nb = ${a}", "(1,5): error LUDO3003:")]
    [InlineData("a { b = ${a} }", "(1,9): error LUDO3003:")]
    [InlineData("include required(\"x.conf\")", "(1,18): error LUDO3004:")]
    public void An_error_is_one_error_at_its_place(string text, string expected) =>
        Assert.StartsWith("conf/application.conf" + expected, ConfFolder.ErrorOf(text));

    [Fact]
    public void Input_past_a_limit_is_refused()
    {
        string Lines(int count, Func<int, string> line) => string.Join('\n', Enumerable.Range(1, count).Select(line));

        Assert.Contains("LUDO3006", ConfFolder.ErrorOf(Lines(10_000, _ => "a {")));
        Assert.Contains(
            "LUDO3006",
            ConfFolder.ErrorOf("a0 { x = 1 }\n" + Lines(60, i => $"a{i} {{ l = ${{a{i - 1}}}, r = ${{a{i - 1}}} }}"))
        );
        Assert.Contains(
            "LUDO3006",
            ConfFolder.ErrorOf("a0 = x\n" + Lines(60, i => $"a{i} = ${{a{i - 1}}}${{a{i - 1}}}"))
        );
        Assert.Contains("LUDO3006", ConfFolder.ErrorOf(Lines(10_000, i => $"a{i} = ${{a{i + 1}}}")));
        Assert.Contains("LUDO3006", ConfFolder.ErrorOf(new string('#', 5 << 20)));
    }
}
