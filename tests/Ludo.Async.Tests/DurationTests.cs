using CsCheck;
using Ludo.Compiler;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Ludo.Async.Tests;

public sealed class DurationTests
{
    [Theory]
    [InlineData("250ms", 250)]
    [InlineData("1s", 1000)]
    [InlineData("10mn", 600_000)]
    [InlineData("1h30min", 5_400_000)]
    [InlineData("2d4h", 187_200_000)]
    [InlineData("0s", 0)]
    public void Numbers_with_units_add_up(string text, long milliseconds) =>
        Assert.Equal(TimeSpan.FromMilliseconds(milliseconds), Duration.Parse(text).TimeSpan);

    [Theory]
    [InlineData("5m", "Did you mean '5mn'?")]
    [InlineData("10", "Did you mean '10s'?")]
    [InlineData("1H 5s", "Did you mean '1h5s'?")]
    [InlineData("", "Write whole numbers")]
    [InlineData("-1s", "Write whole numbers")]
    [InlineData("1.5h", "Write whole numbers")]
    [InlineData("99999999999d", "Write whole numbers")]
    public void Anything_else_is_refused_with_the_fix(string text, string fix) =>
        Assert.Contains(
            fix,
            Assert.Throws<FormatException>(() => Duration.Parse(text)).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void Every_duration_reads_back_as_it_is_written() =>
        Gen.Long[0, 1L << 48]
            .Select(count => (Duration)TimeSpan.FromMilliseconds(count))
            .Holds(2000, duration => Assert.Equal(duration, Duration.Parse(duration.ToString())));

    [Fact]
    public void No_text_makes_the_parser_throw_or_overflow() =>
        Seeded
            .Pick("0", "7", "999999999", "d", "h", "m", "n", "s", "ms", " ", "-", "٣")
            .Joined(0, 8)
            .Holds(10_000, text =>
                Assert.True(!Duration.TryParse(text, out var duration) || duration.TimeSpan >= TimeSpan.Zero)
            );

    [Fact]
    public async Task A_bad_literal_is_a_compile_error_where_it_stands()
    {
        var compiled = new AppFiles
        {
            ["app/A.cs"] = """
                public sealed class A : Controller
                {
                    private const string Often = "1 s";
                    public Task Wait(string given) => Task.WhenAll(Delay("1s"), Delay(given), Delay(Often));
                    public IResult Later() => Suspend("5m");
                }
                """,
        }.Compile();

        var found = await compiled.Compilation.WithAnalyzers([new DurationAnalyzer()]).GetAnalyzerDiagnosticsAsync();

        Assert.Equal(
            [
                "app/A.cs(4,85): error LUDO4030: '1 s' is not a duration. Did you mean '1s'?",
                "app/A.cs(5,39): error LUDO4030: '5m' is not a duration. Did you mean '5mn'?",
            ],
            found.Select(CompiledApp.Describe).Order()
        );
    }
}
