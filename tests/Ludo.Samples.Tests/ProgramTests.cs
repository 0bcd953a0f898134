using System.Text.RegularExpressions;

namespace Ludo.Samples.Tests;

public sealed class ProgramTests
{
    [Fact]
    public async Task The_shops_own_program_accepts_the_session_and_the_token_of_another_process_with_its_secret()
    {
        const string Secret = "0123456789abcdef0123456789abcdef";
        using var program = await SampleProcess.Start("Shop", $"--application.secret={Secret}");
        await using var other = await TestApp.Start<ShopModule>(
            new() { Settings = { ["application.secret"] = Secret }, RealPort = true }
        );

        // Cookies take no notice of ports, so one client carries them between the two.
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        var token = Regex
            .Match(await client.GetStringAsync(other.Url("/sign-in")), "name=\"authenticityToken\" value=\"([^\"]+)\"")
            .Groups[1]
            .Value;
        Task<HttpResponseMessage> SignIn(string sent) =>
            client.PostAsync(
                program.Url("/sign-in"),
                new FormUrlEncodedContent([
                    new("email", "guest@example.org"),
                    new("password", "first flush"),
                    new("authenticityToken", sent),
                ])
            );

        Assert.Equal(403, (int)(await SignIn("")).StatusCode);
        Assert.Equal(200, (int)(await SignIn(token)).StatusCode);
        Assert.Contains("No orders yet.", await client.GetStringAsync(other.Url("/orders")), StringComparison.Ordinal);
    }
}
