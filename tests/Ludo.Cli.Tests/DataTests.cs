namespace Ludo.Cli.Tests;

public sealed class DataTests
{
    [Fact]
    public async Task Inspect_lists_an_evolutions_statements_and_warns_of_what_needs_attention()
    {
        using var scratch = new ScratchFolder
        {
            ["1.sql"] =
                "\uFEFF# ---!Ups\r\n# it's first\r\ninsert into `t` values ('a;b', 'c;;');\r\n--- !Downs\r\ndelete from t",
            ["2.sql"] = "create table t (n int);",
        };

        Assert.Equal(
            new Call(
                0,
                "[\n  {\"section\":\"ups\",\"sql\":\"insert into `t` values ('a;b', 'c;')\"},\n  {\"section\":\"downs\",\"sql\":\"delete from t\"}\n]\n",
                ""
            ),
            await Call.Ludo("inspect", scratch.PathOf("1.sql"))
        );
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

    [Theory]
    [InlineData("1.postgres.sql", "a [b;]; /* /* */ c; */ d", "d")]
    [InlineData("1.sqlite.sql", "a [it's]; b # c", "b")]
    [InlineData("1.acme.sql", "a `b;`; c", "c")]
    public async Task Inspect_splits_a_script_by_the_rules_of_the_dialect_in_its_name(
        string name,
        string sql,
        string last
    )
    {
        using var scratch = new ScratchFolder { [name] = $"-- !Ups\n{sql}" };

        Assert.EndsWith($"\"sql\":\"{last}\"}}\n]\n", (await Call.Ludo("inspect", scratch.PathOf(name))).Output);
    }

    [Fact]
    public void A_script_for_a_dialect_that_the_command_does_not_know_is_left_to_the_program()
    {
        using var scratch = new ScratchFolder
        {
            ["db/evolutions/1.acme.sql"] = "-- !Ups",
            ["db/evolutions/1.sqlite.sql"] = "-- !Ups",
        };

        Assert.Empty(BundledDialects.CheckScripts(scratch.Root));
    }

    [Fact]
    public void A_misspelt_dialect_is_found_without_the_program()
    {
        using var scratch = new ScratchFolder { ["db/evolutions/1.postgresql.sql"] = "-- !Ups" };

        Assert.EndsWith(
            "Did you mean '1.postgres.sql'?",
            Assert.Throws<LudoException>(() => BundledDialects.CheckScripts(scratch.Root)).Message
        );
    }

    [Theory]
    [InlineData("evolutions absent")]
    [InlineData("evolutions apply absent --downs --id qa --db.url=mem")]
    [InlineData("evolutions --downs apply absent")]
    [InlineData("evolutions --database billing resolve --undone absent")]
    [InlineData("evolutions mark-applied --database=new --module board absent")]
    [InlineData("jobs absent")]
    [InlineData("jobs retry all absent --id=qa")]
    [InlineData("jobs cancel all --state waiting --queue=mail absent")]
    [InlineData("jobs retry 0190a3f0000070008000000000000001 0190a3f0000070008000000000000002 absent")]
    [InlineData("jobs run Nightly absent")]
    [InlineData("jobs --db.url=mem discard 7 absent")]
    public async Task The_folder_is_found_among_subcommands_options_and_settings(string line)
    {
        var call = await Call.Ludo(line.Split(' '));

        Assert.Equal(1, call.Status);
        Assert.StartsWith("error LUDO5012: There is no folder 'absent'.", call.Errors);
    }

    [Theory]
    [InlineData("evolutions shop apply", "Write 'apply' before the folder 'shop'.")]
    [InlineData("evolutions apply --down", "Did you mean '--downs'?")]
    [InlineData("jobs work", "a command of the published program")]
    [InlineData("jobs retry", "See 'ludo jobs --help'.")]
    public async Task A_wrong_call_of_a_subcommand_has_status_2(string line, string expected)
    {
        var call = await Call.Ludo(line.Split(' '));

        Assert.Equal(2, call.Status);
        Assert.Contains(expected, call.Errors);
    }

    [Fact]
    public async Task A_misspelt_word_after_evolutions_is_a_wrong_call() =>
        Assert.Equal(
            new Call(2, "", "error LUDO5010: There is no command or folder 'aply'. Did you mean 'apply'?\n"),
            await Call.Ludo("evolutions", "aply")
        );
}
