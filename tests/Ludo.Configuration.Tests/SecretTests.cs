namespace Ludo.Configuration.Tests;

public sealed class SecretTests
{
    [Fact]
    public void Dev_makes_one_secret_for_each_copy_and_keeps_it_out_of_git()
    {
        using var folder = new ConfFolder();
        using var other = new ConfFolder("play.http.secret.key = \"changeme\"");
        var secret = Assert.Single(
            Enumerable.Range(0, 8).AsParallel().Select(_ => folder.Read()["application.secret"]).Distinct()
        );

        Assert.Matches("^[A-Za-z0-9]{64}$", secret);
        Assert.Matches("^[A-Za-z0-9]{64}$", other.Read()["application.secret"]);
        Assert.NotEqual(secret, other.Read()["application.secret"]);
        Assert.Equal("*\n", File.ReadAllText(Path.Combine(folder.Root, ".ludo/.gitignore")));
    }

    [Fact]
    public void Dev_starts_with_a_warning_when_the_secret_cannot_be_kept()
    {
        using var folder = new ConfFolder();
        File.WriteAllText(Path.Combine(folder.Root, ".ludo"), "a file in the folder's place");
        Assert.StartsWith("warning LUDO3013:", Assert.Single(folder.Load().Warnings));
    }

    [Theory]
    [InlineData("", "error LUDO3008: 'application.secret' is not set")]
    [InlineData("application.secret=", "conf/application.conf(1,20): error LUDO3008: 'application.secret' is not set")]
    [InlineData(
        "application.secret=hunter2",
        "conf/application.conf(1,20): error LUDO3008: 'application.secret' is shorter than 32"
    )]
    public void Prod_refuses_a_missing_or_short_secret_and_never_takes_the_dev_one(string text, string expected)
    {
        using var folder = new ConfFolder(text);
        folder.Load();
        folder.Mode = LudoMode.Prod;

        Assert.StartsWith(expected, folder.Error());
        Assert.DoesNotContain("hunter2", folder.Error());
        folder.Variables["LUDO_APPLICATION_SECRET"] = new string('s', 32);
        Assert.Equal(new string('s', 32), folder.Read()["application.secret"]);
    }
}
