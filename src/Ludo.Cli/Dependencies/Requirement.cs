using System.Text.RegularExpressions;

namespace Ludo.Cli;

/// <summary>One entry of <c>require:</c>.</summary>
/// <param name="Name">A package's id, or a local project's name.</param>
/// <param name="Version">As NuGet writes it; null for a project.</param>
/// <param name="Project">The full path of a local project's file.</param>
/// <param name="At">Where it is written.</param>
internal sealed partial record Requirement(string Name, string? Version, string? Project, ConfLocation At)
{
    /// <summary>Patterns of the packages that it is not to bring with it.</summary>
    public IReadOnlyList<string> Excluded { get; init; } = [];

    /// <summary>Whether its version stands even if another package asks for a newer one.</summary>
    public bool IsForced { get; init; }

    public bool IsForTests { get; init; }

    /// <summary>
    /// A version or a range, in Ivy's spelling or NuGet's, as NuGet writes it. Null if it is neither.
    /// </summary>
    public static string? NuGetVersion(string written) =>
        written.ToLowerInvariant() switch
        {
            "" or "+" or "latest.release" => "*",
            "latest.integration" or "latest.milestone" => "*-*",
            _ when Range().Match(written.Replace(" ", "")) is { Success: true } range =>
                $"{(range.Value[0] == '[' ? '[' : '(')}{range.Value[1..^1]}{(range.Value[^1] == ']' ? ']' : ')')}",
            _ when Single().IsMatch(written) => written.EndsWith('+') ? written[..^1] + "*" : written,
            _ => null,
        };

    [GeneratedRegex(@"\A(\[[0-9][\w.+-]*\]|[\[\](]([0-9][\w.+-]*,([0-9][\w.+-]*)?|,[0-9][\w.+-]*)[\[\])])\z")]
    private static partial Regex Range();

    [GeneratedRegex(
        @"\A(([0-9]+\.){0,3}\*(-\*)?|([0-9]+\.){1,3}\+|"
            + @"[0-9]+(\.[0-9]+){0,3}(-[0-9A-Za-z.-]*\*|(-[0-9A-Za-z.-]+)?(\+[0-9A-Za-z.-]+)?))\z"
    )]
    private static partial Regex Single();
}

/// <summary>One entry of <c>repositories:</c>.</summary>
/// <param name="Name">What it is called.</param>
/// <param name="Source">A feed's URL, or a folder.</param>
/// <param name="Patterns">The packages that come from it alone; <c>*</c> if it is one source among the others.</param>
internal sealed record Feed(string Name, string Source, IReadOnlyList<string> Patterns);
