namespace Ludo.Data.Tests;

/// <summary>How the program's <c>evolutions</c> command reads its arguments.</summary>
public sealed class CommandTests() : Site(null)
{
    [Theory]
    [InlineData("evolution", "LUDO5030: This application has no command 'evolution'. Did you mean 'evolutions'?")]
    [InlineData("evolutions aply", "LUDO6026: 'aply' does not belong here. Did you mean 'apply'?")]
    [InlineData("evolutions resolve --downs", "LUDO6026: '--downs' does not belong here.")]
    [InlineData("evolutions --undone", "LUDO6026: '--undone' does not belong here.")]
    [InlineData("evolutions apply --module board", "LUDO6026: '--module' does not belong here.")]
    [InlineData("evolutions apply --down", "LUDO6026: '--down' does not belong here. Did you mean '--downs'?")]
    [InlineData("evolutions apply --downs false", "LUDO6026: 'false' does not belong here.")]
    [InlineData("evolutions apply check", "LUDO6026: 'check' does not belong here.")]
    [InlineData("evolutions apply --database", "LUDO6026: ")]
    public async Task A_wrong_call_has_status_2(string call, string expected)
    {
        var result = await Library.Command(Files.Root, LudoMode.Prod, call.Split(' '));

        Assert.Equal(2, result.Status);
        Assert.Contains(expected, result.Errors);
    }

    [Theory]
    [InlineData("apply --downs --database default")]
    [InlineData("--downs apply --database=default")]
    [InlineData("--database default --downs apply")]
    public async Task Options_may_stand_before_or_after_the_subcommand(string call)
    {
        Write(1, Notes);
        await Succeeds("apply");
        Write(1, "-- !Ups\nCREATE TABLE memo (body text);");

        await Succeeds(call.Split(' '));

        Assert.Equal("memo", Tables());
    }

    [Theory]
    [InlineData("--help")]
    [InlineData("apply --help")]
    [InlineData("aply --help")]
    public async Task Help_shows_the_usage_and_runs_nothing(string call)
    {
        Write(1, Notes);

        Assert.StartsWith("Usage: evolutions [apply", await Succeeds(call.Split(' ')));
        Assert.False(File.Exists(Files.PathOf("data.db")));
    }
}
