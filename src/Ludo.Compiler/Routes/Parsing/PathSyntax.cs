using System.Text.RegularExpressions;

namespace Ludo.Compiler;

/// <summary>A route's host and path.</summary>
/// <param name="Host">Empty when any host will do.</param>
/// <param name="Parts">Starts with a slash.</param>
/// <param name="OptionalSlash">Whether a slash may follow.</param>
internal sealed record PathSyntax(EquatableArray<PathPart> Host, EquatableArray<PathPart> Parts, bool OptionalSlash)
{
    public IEnumerable<CapturePart> Captures =>
        Host.Concat(Parts).OfType<CapturePart>().Where(capture => capture.Name is not null);

    /// <summary>
    /// The parts between slashes. From a capture that can hold a slash, the rest of the path is one last segment.
    /// </summary>
    public List<Segment> Segments()
    {
        List<List<PathPart>> groups = [];
        var isTail = false;
        foreach (var part in Parts)
        {
            if (part is LiteralPart literal && !isTail)
            {
                var pieces = literal.Text.Split('/');
                for (var i = 0; i < pieces.Length; i++)
                {
                    if (i > 0)
                        groups.Add([]);
                    if (pieces[i].Length > 0)
                        groups[^1].Add(literal with { Text = pieces[i] });
                }

                continue;
            }

            isTail |= part is CapturePart { SpansSegments: true };
            groups[^1].Add(part);
        }

        return
        [
            .. groups.Select(
                (parts, i) =>
                    isTail && i == groups.Count - 1
                        ? new Segment([.. parts], true, OptionalSlash)
                        : new Segment([.. parts])
            ),
        ];
    }
}

internal abstract record PathPart;

/// <summary>Fixed text, percent-encoded as a request has it.</summary>
internal sealed record LiteralPart(string Text, bool IgnoreCase = false) : PathPart;

/// <summary>A value in the host or path.</summary>
/// <param name="Name">Null when it is matched but not bound.</param>
/// <param name="Regex">Null for one whole, non-empty segment.</param>
/// <param name="SpansSegments">Whether it can hold a slash.</param>
/// <param name="Span">Where its name is.</param>
internal sealed record CapturePart(string? Name, string? Regex, bool SpansSegments, SourceSpan Span) : PathPart;

/// <summary>What the matcher tests in one step.</summary>
internal sealed record Segment(EquatableArray<PathPart> Parts, bool IsTail = false, bool OptionalSlash = false)
{
    /// <summary>Its text when it has no capture, in lower case if <see cref="IgnoreCase"/>.</summary>
    public string? Literal =>
        Parts.All(part => part is LiteralPart)
            ? string.Concat(
                Parts.Cast<LiteralPart>().Select(part => IgnoreCase ? part.Text.ToLowerInvariant() : part.Text)
            )
            : null;

    public bool IgnoreCase => Parts.Any(part => part is LiteralPart { IgnoreCase: true });

    /// <summary>Whether it is one capture and nothing else, so that no regex is needed to find the value.</summary>
    public bool IsWhole => Parts is [CapturePart] && !OptionalSlash;

    /// <summary>Its regex, in which part N is the group <c>cN</c>; null when any non-empty segment fits.</summary>
    public string? Pattern =>
        IsWhole ? ((CapturePart)Parts[0]).Regex : string.Concat(Parts.Select(PatternOf)) + (OptionalSlash ? "/?" : "");

    private static string PatternOf(PathPart part, int index) =>
        part switch
        {
            LiteralPart { IgnoreCase: true } literal => $"(?i:{Regex.Escape(literal.Text)})",
            LiteralPart literal => Regex.Escape(literal.Text),
            _ => $"(?<c{index}>{((CapturePart)part).Regex ?? "[^/]+"})",
        };
}
