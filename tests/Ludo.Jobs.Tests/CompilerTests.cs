using CsCheck;
using Ludo.Compiler;
using Quartz;

namespace Ludo.Jobs.Tests;

public sealed class CompilerTests
{
    [Theory]
    [InlineData("record A : Job;", "(2,8): error LUDO7001: The job A needs exactly one method Run.")]
    [InlineData("record A : Job { void Run() { } }", "(2,23): error LUDO7001: The job A needs exactly one method Run.")]
    [InlineData(
        "record A : Job<int> { public Task Run() => null!; }",
        "(2,35): error LUDO7001: Run does not return what a Job<int> does."
    )]
    [InlineData(
        "record A : Job { public int Run() => 1; }",
        "(2,29): error LUDO7001: Run does not return what a Job does."
    )]
    [InlineData(
        "[Every(\"5m\")] record A : Job { public void Run() { } }",
        "(2,2): error LUDO7002: '5m' is not a duration. Did you mean '5mn'?"
    )]
    [InlineData(
        "[On(\"0 12 * * *\")] record A : Job { public void Run() { } }",
        "(2,2): error LUDO7002: '0 12 * * *' is not a cron expression. It has 5 fields."
    )]
    [InlineData(
        "[On(\"0 0 24 * * ?\")] record A : Job { public void Run() { } }",
        "(2,2): error LUDO7002: '0 0 24 * * ?' is not a cron expression. '24' is no hour."
    )]
    [InlineData(
        "[Every(\"1h\")] record A(int N) : Job { public void Run() { } }",
        "(2,22): error LUDO7003: A scheduled job is given no arguments"
    )]
    [InlineData("[Queued] class A;", "(2,2): error LUDO7004: Only a job can be queued.")]
    [InlineData(
        "[Queued(Queue = \"Mail\")] abstract record A : Job;",
        "(2,2): error LUDO7004: 'Mail' cannot name a queue."
    )]
    [InlineData("[Queued(Timeout = \"soon\")] abstract record A : Job;", "(2,2): error LUDO7004: 'soon'")]
    [InlineData(
        "[Queued(Retries = -1)] abstract record A : Job;",
        "(2,2): error LUDO7004: Retries cannot be negative."
    )]
    [InlineData(
        "[Queued(DoNotRetry = [typeof(string)])] abstract record A : Job;",
        "(2,2): error LUDO7004: String is not an exception"
    )]
    [InlineData("[Every(\"1h\")] class A;", "(2,21): error LUDO7003: Only a job can be scheduled.")]
    public void A_wrong_job_is_one_compile_error(string code, string expected) =>
        Assert.StartsWith(
            "app/A.cs" + expected,
            Assert.Single(
                new AppFiles { ["app/A.cs"] = "using Ludo.Jobs;\n" + code }
                    .Compile()
                    .Diagnostics
            ),
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("0 30 4 ? * MON-FRI")]
    [InlineData("0/5 14,18,3-39 */2 ? jan,mar,sep 2L 2030-2040")]
    [InlineData("0 15 10 L * ?")]
    [InlineData("0 15 10 LW * ?")]
    [InlineData("0 15 10 10W * ?")]
    [InlineData("0 15 10 L-2 * ?")]
    [InlineData("0 15 10 ? * 2#3")]
    [InlineData("0 0 22-2 ? NOV-FEB FRI#1")]
    public void Plays_cron_forms_are_accepted_by_the_compiler_and_by_quartz(string cron) =>
        Assert.Equal((null, true), (CronText.Error(cron), CronExpression.TryParse(cron, out _)));

    [Fact]
    public void What_the_compiler_accepts_quartz_reads()
    {
        var field = Seeded
            .Pick("*", "?", "0", "1", "5", "7", "12", "31", "60", "-", "/", ",", "L", "W", "#", "MON", "DEC", "٣")
            .Joined(1, 4);
        var accepted = 0;
        Gen.Select(field, Gen.Int[0, 6])
            .Holds(30_000, change =>
            {
                string[] parts =
                    change.Item2 == 5 ? ["0", "0", "0", "?", "*", "*", "*"] : ["0", "0", "0", "*", "*", "?", "*"];
                parts[change.Item2] = change.Item1;
                if (CronText.Error(string.Join(' ', parts)) is not null)
                    return;
                accepted++;
                Assert.NotNull(CronExpression.Parse(string.Join(' ', parts)));
            });

        Assert.InRange(accepted, 1000, 29_000);
    }
}
