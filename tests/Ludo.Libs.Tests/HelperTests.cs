using Microsoft.Extensions.Configuration;

namespace Ludo.Libs.Tests;

public sealed class HelperTests
{
    [Fact]
    public void An_expression_uses_its_variables()
    {
        var shipping = Expressions.Evaluate<decimal>("total > 50 ? 0 : 4.90m", ("total", 20m));

        Assert.Equal(4.90m, shipping);
        Assert.True(
            Expressions.Evaluate<bool>(
                "name.StartsWith(\"A\") && Math.Max(1, n) == 3 && none == null",
                ("name", "Ada"),
                ("n", 3),
                ("none", null)
            )
        );
        Assert.Equal(3L, Expressions.Evaluate<long>("1 + 2"));
    }

    [Theory]
    [InlineData("totl + 1", "Did you mean 'total'?")]
    [InlineData("1 +", "cannot be evaluated")]
    [InlineData("\"a\"", "gives String, and Int32 is wanted")]
    [InlineData("total = 1", "cannot be evaluated")]
    [InlineData("total.GetType().Name.Length", "eflection")]
    [InlineData("typeof(int).GetMethods().Length", "eflection")]
    [InlineData("Environment.ProcessId", "names 'Environment'")]
    [InlineData("7 / 2.0", "gives Double, and Int32 is wanted")]
    public void An_expression_that_is_wrong_or_reaches_outside_is_refused(string expression, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<FormatException>(() => Expressions.Evaluate<int>(expression, ("total", 1))).Message
        );

    [Fact]
    public void Nesting_cannot_overflow_the_stack()
    {
        Assert.Equal(1, Expressions.Evaluate<int>($"{new string('(', 499)}1{new string(')', 499)}"));
        Assert.Throws<FormatException>(() => Expressions.Evaluate<int>(new string('(', 1000)));
        Assert.Contains(
            "may have 1000",
            Assert.Throws<FormatException>(() => Expressions.Evaluate<int>(new string('(', 100_000))).Message
        );
    }

    [Fact]
    public void Only_a_whole_reference_is_looked_up_in_the_conf()
    {
        var config = new ConfigurationBuilder().AddInMemoryCollection([new("cron.mail", "1h")]).Build();

        Assert.Equal("1h", Expressions.Resolve("${cron.mail}", config, "never"));
        Assert.Equal("never", Expressions.Resolve("${cron.other}", config, "never"));
        Assert.Equal("${cron.mail} ${cron.mail}", Expressions.Resolve("${cron.mail} ${cron.mail}", config));
        Assert.Contains(
            "cron.other",
            Assert.Throws<LudoException>(() => Expressions.Resolve("${cron.other}", config)).Message
        );
    }

    [Fact]
    public void A_duration_is_parsed()
    {
        Assert.Equal(TimeSpan.FromMinutes(90), Time.ParseDuration("1h30mn"));
    }

    [Fact]
    public void A_cron_expression_gives_its_next_time()
    {
        var friday = new DateTimeOffset(2027, 3, 26, 12, 0, 0, TimeSpan.Zero);

        Assert.Equal(friday.AddHours(64.5), Time.NextCron("0 30 4 ? * MON-FRI", friday));
        Assert.Null(Time.NextCron("0 0 0 1 1 ? 2020", friday));
    }

    [Fact]
    public void A_cron_interval_follows_daylight_saving_time()
    {
        var friday = new DateTimeOffset(2027, 3, 26, 12, 0, 0, TimeSpan.Zero);
        var berlin = TimeZoneInfo.FindSystemTimeZoneById("Europe/Berlin");

        Assert.Equal(TimeSpan.FromHours(23), Time.CronInterval("0 0 12 * * ?", friday, berlin));
    }

    [Fact]
    public void A_malformed_cron_expression_is_refused_with_an_example()
    {
        var friday = new DateTimeOffset(2027, 3, 26, 12, 0, 0, TimeSpan.Zero);

        Assert.Contains(
            "Write one such as",
            Assert.Throws<FormatException>(() => Time.NextCron("daily", friday)).Message
        );
    }

    [Fact]
    public void Types_are_found_by_extension()
    {
        Assert.Equal(("text/css", null), (MimeTypes.Of("a/Site.CSS"), MimeTypes.Of("README")));
        Assert.Equal(
            ("text/css; charset=utf-8", "application/octet-stream"),
            (MimeTypes.ContentTypeOf("a.css"), MimeTypes.ContentTypeOf("a.unheard"))
        );
        Assert.Equal((true, false), (MimeTypes.IsKnown("Image/PNG; q=1"), MimeTypes.IsKnown("image/unheard")));
    }
}
