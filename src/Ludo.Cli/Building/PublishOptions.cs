namespace Ludo.Cli;

/// <summary>What kind of program to publish.</summary>
/// <param name="IsNative">Compiled ahead of time, with no runtime.</param>
/// <param name="IsSelfContained">With the runtime in its folder.</param>
/// <param name="Runtime">The system that it is for, such as <c>linux-arm64</c>; null for this one.</param>
internal sealed record PublishOptions(bool IsNative = false, bool IsSelfContained = false, string? Runtime = null)
{
    public IEnumerable<string> Arguments =>
        new[]
        {
            IsNative ? "-property:PublishAot=true" : null,
            IsSelfContained ? "--self-contained" : null,
            Runtime is null ? null : $"--runtime={Runtime}",
        }.OfType<string>();

    public (string, string)[] Defaults => IsNative ? [] : [("PublishReadyToRun", "true")];
}
