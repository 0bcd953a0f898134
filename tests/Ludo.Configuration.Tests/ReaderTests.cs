using Microsoft.Extensions.Configuration;

namespace Ludo.Configuration.Tests;

public sealed class ReaderTests
{
    [Theory]
    [InlineData("500ms", 0.5)]
    [InlineData("90 seconds", 90)]
    [InlineData("10mn", 600)]
    [InlineData("5m", 300)]
    [InlineData("5mi", 300)]
    [InlineData("1h30min", 5400)]
    [InlineData("1.5d", 129_600)]
    [InlineData("0", 0)]
    [InlineData("", 7)]
    public void A_duration_reads_in_the_units_of_either_Play(string text, double seconds) =>
        Assert.Equal(TimeSpan.FromSeconds(seconds), With(text).GetDuration("a", TimeSpan.FromSeconds(7)));

    [Fact]
    public void A_bare_number_is_a_duration_only_where_the_key_has_a_unit()
    {
        Assert.Equal(TimeSpan.FromHours(1), With("3600").GetDuration("a", default, bareUnit: "s"));
        Assert.All(["3600", "5 weeks", "-1s", "1,5h", "999999999999999d"], text =>
            Assert.Throws<LudoException>(() => With(text).GetDuration("a", default))
        );
    }

    [Theory]
    [InlineData("4096", 4096)]
    [InlineData("100k", 102_400)]
    [InlineData("30 MB", 30_000_000)]
    [InlineData("1.5KiB", 1536)]
    [InlineData("2 gigabytes", 2_000_000_000)]
    [InlineData("-1", long.MaxValue)]
    public void A_size_reads_in_powers_of_1000_and_1024(string text, long bytes) =>
        Assert.Equal(bytes, With(text).GetSize("a", 0));

    [Theory]
    [InlineData("on", true)]
    [InlineData("TRUE", true)]
    [InlineData("no", false)]
    [InlineData("disabled", false)]
    public void A_flag_reads_in_each_spelling(string text, bool expected) =>
        Assert.Equal(expected, With(text).GetFlag("a", !expected));

    [Fact]
    public void An_error_names_the_key_as_written_and_the_place_of_its_value()
    {
        using var folder = new ConfFolder("include \"more\"\ndb.password = hunter2").With(
            "more.conf",
            "play.server {\n  http.port = 90o0\n}"
        );
        var config = folder.Read();

        Assert.StartsWith(
            "conf/more.conf(2,15): error LUDO3007: 'play.server.http.port' is '90o0', which is not a whole number.",
            Error(() => config.GetNumber("http.port", 0))
        );
        Assert.StartsWith("conf/more.conf(2,15):", Error(() => config.GetSection("http").GetFlag("port", false)));
        Assert.Equal(
            "conf/more.conf(2,15): error LUDO3007: 'play.server.http.port' is not valid: Why. Fix.",
            config.Invalid("http.port", "Why. Fix.").Message
        );
        Assert.DoesNotContain("hunter2", Error(() => config.GetSize("db.password", 0)));

        folder.Variables["LUDO_HTTP_PORT"] = "x";
        Assert.StartsWith(
            "error LUDO3007: 'http.port' (set by the variable LUDO_HTTP_PORT) is 'x'",
            Error(() => folder.Read().GetNumber("http.port", 0))
        );
    }

    [Fact]
    public void A_list_is_refused_where_one_value_is_wanted()
    {
        using var folder = new ConfFolder("a = [1, 2]");
        Assert.StartsWith(
            "conf/application.conf(1,5): error LUDO3007: 'a' is '[1, 2]'",
            Error(() => folder.Read().GetNumber("a", 0))
        );
    }

    [Fact]
    public void A_value_from_another_provider_is_read_and_is_not_blamed_on_the_file()
    {
        using var folder = new ConfFolder("a=1");
        var config = new ConfigurationBuilder()
            .Add(folder.Load().Source)
            .AddInMemoryCollection([new("a", "x"), new("b:c", "2"), new("b:d:0", "e")])
            .Build();

        Assert.StartsWith("error LUDO3007: 'a' is 'x'", Error(() => config.GetNumber("a", 0)));
        Assert.Equal(2, config.GetNumber("b.c", 0));
        Assert.Equal(["e"], config.GetList("b.d"));
    }

    private static IConfiguration With(string value) =>
        new ConfigurationBuilder().AddInMemoryCollection([new("a", value)]).Build();

    private static string Error(Func<object> read) => Assert.Throws<LudoException>(read).Message;
}
