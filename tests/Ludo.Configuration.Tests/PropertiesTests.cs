using System.Text;

namespace Ludo.Configuration.Tests;

public sealed class PropertiesTests
{
    [Theory]
    [InlineData("a=1", "1")]
    [InlineData("  a \t =  two words  ", "two words")]
    [InlineData("a:1", "1")]
    [InlineData("a 1", "1")]
    [InlineData("a\u00A0=\u00A01\u00A0", "1")]
    [InlineData("a=", "")]
    [InlineData("a=\nb=2", "")]
    [InlineData("a=1\na=2", "2")]
    [InlineData("! a=0\n# a=0 \\\na=1", "1")]
    [InlineData("a=one, \\\n     two", "one, two")]
    [InlineData(@"a=\u00e9\t\\\q\ ", "é\t\\q ")]
    [InlineData("a=jdbc:h2:mem:x;MODE=MySQL", "jdbc:h2:mem:x;MODE=MySQL")]
    [InlineData("a=postgres://me:pw@host/db", "postgres://me:pw@host/db")]
    [InlineData("a=#fff", "#fff")]
    [InlineData("a=pa#ss\nb=\"x\"", "pa#ss")]
    [InlineData("a=[a-z]+", "[a-z]+")]
    [InlineData("a=\"x\" # y\n%prod.b=1", "\"x\" # y")]
    [InlineData("a=mock\na.host=\"h\"", "mock")]
    [InlineData("a=${NOT_SET:some words}", "some words")]
    public void A_value_reads_as_in_Play_1(string text, string expected) =>
        Assert.Equal(expected, ConfFolder.ValueOf("a", text));

    [Fact]
    public void A_line_for_the_id_wins_wherever_it_stands_and_lines_for_other_ids_are_dropped()
    {
        using var folder = new ConfFolder(
            "%pre-prod.db=staging\n%dev.db=mem\ndb=fs\n%prod.db=${NOT_SET}\n%prod.extra=1"
        );

        Assert.Equal("mem", folder.Read()["db"]);
        Assert.Null(folder.Read()["extra"]);
        Assert.Equal("fs", folder.Read("--id", "other")["db"]);
        Assert.All(["--id=pre-prod", "--%pre-prod"], argument => Assert.Equal("staging", folder.Read(argument)["db"]));
        folder.Variables["LUDO_ID"] = "pre-prod";
        Assert.Equal(new LudoEnvironment(folder.Root, LudoMode.Dev, "pre-prod"), folder.Load().Environment);
        Assert.StartsWith("error LUDO3010: 'a.b' cannot be an id.", folder.Error("--id=a.b"));
    }

    [Fact]
    public void An_included_file_overrides_the_including_one_and_is_read_once()
    {
        using var folder = new ConfFolder("@include.x=extra.conf\na=1\nb=1\n%qa.@include.y=absent.conf").With(
            "extra.conf",
            "a=2\n%dev.b=3\n@include.back=application.conf"
        );

        Assert.Equal(("2", "3"), (folder.Read()["a"], folder.Read()["b"]));
        Assert.StartsWith("conf/extra.conf(3,15): warning LUDO3005:", Assert.Single(folder.Load().Warnings));
        Assert.StartsWith(
            "conf/application.conf(4,16): error LUDO3004: The file 'absent.conf' is not in conf/.",
            folder.Error("--id=qa")
        );
    }

    [Fact]
    public void A_misspelt_include_names_the_nearest_file()
    {
        using var folder = new ConfFolder("@include.x=exrta.conf").With("extra.conf", "");
        Assert.EndsWith("Did you mean 'extra.conf'?", folder.Error());
    }

    [Theory]
    [InlineData("", "data/old files")]
    [InlineData("\nblock { a = 1 }", "data/old files")]
    [InlineData("\n%prod.a=1", "\"data/old files\"")]
    public void A_variable_in_quotes_is_replaced_or_is_an_error_and_never_stays(string rest, string expected)
    {
        using var folder = new ConfFolder("store.path=\"${STORE_DIR}/old files\"" + rest);
        Assert.Matches(
            @"^conf/application.conf\(1,13\): error LUDO3002: 'store.path' needs .*STORE_DIR",
            folder.Error()
        );

        folder.Variables["STORE_DIR"] = "data";
        Assert.Equal(expected, folder.Read()["store.path"]);
    }

    [Theory]
    [InlineData("name=\"Shop\"")]
    [InlineData("name=Shop # for now")]
    public void Quotes_or_a_comment_that_stay_in_a_value_get_a_warning_that_says_why(string line)
    {
        using var folder = new ConfFolder(line + "\ndb.url=jdbc:h2:mem:x");
        Assert.Matches(
            @"^conf/application.conf\(1,6\): warning LUDO3011: .* line 2 makes this a properties file",
            Assert.Single(folder.Load().Warnings)
        );
    }

    [Fact]
    public void Blanks_after_a_backslash_that_should_continue_the_line_get_a_warning()
    {
        using var folder = new ConfFolder("%dev.a=1\nb=x,\\ \n  y\nc=C:\\\\ \n  d=space\\ \ne=1\n# f=\\ \n  g=1");
        Assert.StartsWith(
            "conf/application.conf(2,5): warning LUDO3011: Blanks follow this backslash",
            Assert.Single(folder.Load().Warnings)
        );
    }

    [Fact]
    public void A_value_may_fill_most_of_the_largest_file() =>
        Assert.Equal(3_000_000, ConfFolder.ValueOf("a", $"a={new string('x', 3_000_000)}\nb=1\n")!.Length);

    [Fact]
    public void The_folders_that_Java_names_are_known()
    {
        using var folder = new ConfFolder("a=${user.dir}|${user.home}|${java.io.tmpdir}/");
        Assert.Equal(
            $"{folder.Root}|{Environment.GetFolderPath(Environment.SpecialFolder.UserProfile)}|{Path.GetTempPath()[..^1]}/",
            folder.Read()["a"]
        );
    }

    [Fact]
    public void The_application_path_is_its_folder()
    {
        using var folder = new ConfFolder("a=${application.path}/data");
        Assert.Equal(folder.Root + "/data", folder.Read()["a"]);
    }

    [Fact]
    public void A_Windows_path_that_looks_like_an_escape_is_an_error_at_the_backslash() =>
        Assert.StartsWith("conf/application.conf(1,7): error LUDO3001:", ConfFolder.ErrorOf(@"dir=C:\users"));

    [Theory]
    [InlineData("utf-8", true, "\r\n")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16", false, "\n")]
    [InlineData("utf-16BE", true, "\r")]
    [InlineData("iso-8859-1", false, "\r\n")]
    public void A_file_reads_the_same_however_it_was_saved(string encodingName, bool withMark, string lineEnd)
    {
        var encoding = Encoding.GetEncoding(encodingName);
        foreach (var text in (string[])["name=Café\nnext=1\n", "name = \"Café\"\nblock {\n}\n"])
        {
            using var folder = new ConfFolder().With(
                "application.conf",
                [.. withMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(text.Replace("\n", lineEnd))]
            );
            Assert.Equal("Café", folder.Read()["name"]);
            Assert.Equal(encoding.IsSingleByte, folder.Load().Warnings.Any(warning => warning.Contains("LUDO3014")));
        }
    }
}
