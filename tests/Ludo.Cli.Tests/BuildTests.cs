namespace Ludo.Cli.Tests;

public sealed class BuildTests
{
    [Theory]
    [InlineData(
        "/a (1)/conf/routes(12,9,12,20): error LUDO1003: No [x]. Fix. [/a (1)/A.csproj]",
        "conf/routes(12,9): error LUDO1003: No [x]. Fix."
    )]
    [InlineData(
        "/a (1)/B.cs(1,2): warning CA1: Why (https://example.org/ca1) [/a (1)/A.csproj::TargetFramework=net10.0]",
        "B.cs(1,2): warning CA1: Why"
    )]
    [InlineData("/a (1)/A.csproj : error NU1101: Unable to find package X.", "error NU1101: Unable to find package X.")]
    [InlineData(
        "/sdk/Microsoft.NET.Sdk.targets(1,5): error NETSDK1045: Too old. [/a (1)/A.csproj]",
        "error NETSDK1045: Too old."
    )]
    public void A_line_of_the_build_is_reported_once_with_a_path_from_the_application(string line, string expected) =>
        Assert.Equal(
            expected,
            Assert
                .Single(ProjectBuild.Merge(new Application("/a (1)/A.csproj"), $"Restoring\n{line}\n{line}\n", []))
                .ToString()
        );
}
