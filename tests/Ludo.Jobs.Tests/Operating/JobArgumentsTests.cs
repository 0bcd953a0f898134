namespace Ludo.Jobs.Tests;

/// <summary>What an operator is shown of a job's arguments.</summary>
public sealed class JobArgumentsTests : OperatedSite
{
    [Theory]
    [InlineData("""{"to":"é","apiKey":"k"}""", """{"to":"é","apiKey":"********"}""")]
    [InlineData("""{"a":[{"b":{"password":{"c":1}}}]}""", """{"a":[{"b":{"password":"********"}}]}""")]
    [InlineData("""[{"name":"Cookie","value":"c"}]""", """[{"name":"Cookie","value":"********"}]""")]
    [InlineData("""{"token":"t""", "(not shown, as it is not valid JSON)")]
    public async Task Secrets_are_masked_at_any_depth(string stored, string shown)
    {
        await TwoFailed();
        await Sql($"UPDATE ludo_queue SET data = '{stored}'");

        var result = await App.Command(Files.Root, LudoMode.Dev, "jobs", $"--db.url={Url}");

        Assert.Contains($"Failing {shown}\n", result.Output, StringComparison.Ordinal);
    }
}
