namespace Ludo.Cli.Tests;

public sealed class CompletionTests
{
    [Theory]
    [InlineData("ludo ge", "generate")]
    [InlineData("./ludo  evolutions r", "resolve rollback")]
    [InlineData("ludo g m", "mailer model")]
    [InlineData("ludo generate model Note --d", "--dir --dry-run")]
    [InlineData("ludo generate model Note due:da", "due:date due:datetime")]
    [InlineData("ludo generate model Note a:int name:string:u", "name:string:unique")]
    [InlineData("ludo run ", "")]
    public async Task The_last_word_of_a_line_is_completed(string line, string expected)
    {
        var call = await Call.Ludo("__complete", line);

        Assert.Equal(expected, call.Output.Replace('\n', ' ').TrimEnd());
    }

    [Fact]
    public async Task Bash_replaces_what_follows_the_colon()
    {
        const string Tab = """
            COMP_LINE='ludo g model Note title:st' COMP_POINT=26
            _ludo ludo
            echo "${COMPREPLY[@]}"
            """;

        Assert.Equal("string", await RunIn("bash", before: "", after: Tab));
    }

    [Fact]
    public async Task Zsh_is_given_the_whole_word()
    {
        const string Builtins = """compdef() { :; }; compadd() { print -- ${(P)2}; }""";
        const string Tab = "words=(ludo g model Note title:st) CURRENT=5 PREFIX=title:st; _ludo";

        Assert.Equal("title:string", await RunIn("zsh", Builtins, Tab));
    }

    private static async Task<string> RunIn(string shell, string before, string after)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows() || ChildProcess.Find(shell) is null, $"{shell} is not installed.");
        var script = $$"""
            ludo() { dotnet '{{DevRun.Built("Ludo.Cli")}}' "$@"; }
            {{before}}
            eval "$(ludo completion {{shell}})"
            {{after}}
            """;
        return (await ChildProcess.Run(Path.GetTempPath(), [shell, "-c", script])).Trim();
    }
}
