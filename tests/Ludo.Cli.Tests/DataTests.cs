namespace Ludo.Cli.Tests;

public sealed class DataTests
{
    [Fact]
    public async Task Inspect_lists_an_evolutions_statements_and_warns_of_what_needs_attention()
    {
        using var scratch = new ScratchFolder
        {
            ["1.sql"] = "\uFEFF# ---!Ups\r\n# it's first\r\ninsert into `t` values ('a;b', 'c;;');\r\n--- !Downs\r\ndelete from t",
            ["2.sql"] = "create table t (n int);",
        };

        Assert.Equal(
            new Call(
                0, "[\n  {\"section\":\"ups\",\"sql\":\"insert into `t` values ('a;b', 'c;')\"},\n  {\"section\":\"downs\",\"sql\":\"delete from t\"}\n]\n",
                ""),
            await Call.Ludo("inspect", scratch.PathOf("1.sql")));
        var unmarked = await Call.Ludo("inspect", scratch.PathOf("2.sql"));
        Assert.Equal((0, "[\n]\n"), (unmarked.Status, unmarked.Output));
        Assert.Contains("2.sql(1,1): warning LUDO6012: ", unmarked.Errors);
    }

    [Theory]
    [InlineData("application.name=Shop", "\n\n# fs", "\ndb=fs\n%test.db=mem\n")]
    [InlineData("application { name = Shop }\r\n", "\r\n\r\n# fs", "\r\ndb.default.url = fs\r\n")]
    [InlineData("%prod.db.url=sqlite:shop.db\n", "", "")]
    public void Adding_data_names_a_database_once_in_the_grammar_of_the_conf(string conf, string start, string lines)
    {
        using var scratch = new ScratchFolder { ["conf/application.conf"] = conf };
        var application = new Application(scratch.PathOf("Shop.csproj"));
        DataSetup.Apply(application);
        var once = scratch["conf/application.conf"];
        DataSetup.Apply(application);

        Assert.Equal(once, scratch["conf/application.conf"]);
        Assert.StartsWith(conf.TrimEnd() + start, once);
        Assert.Contains(lines, once);
        Assert.Equal(lines == "", once == conf);
        Assert.Single(scratch[".gitignore"].Split('\n'), "/db/*.sqlite*");
        Assert.True(Directory.Exists(scratch.PathOf("db/evolutions")));
    }

    [Fact]
    public async Task A_misspelt_word_after_evolutions_is_a_wrong_call() => Assert.Equal(
        new Call(2, "", "error LUDO5010: There is no command or folder 'aply'. Did you mean 'apply'?\n"), await Call.Ludo("evolutions", "aply"));
}
