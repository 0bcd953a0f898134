using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace Ludo.Compiler;

/// <summary>A place in a file that the user wrote. Lines and columns count from 1, and the end is exclusive.</summary>
internal readonly record struct SourceSpan(string Path, int Line, int Column, int EndLine, int EndColumn)
{
    /// <summary>The place of a C# declaration; the default value when it is not in source.</summary>
    public static SourceSpan Of(Location? location)
    {
        if (location is not { IsInSource: true })
            return default;
        var span = location.GetLineSpan();
        var start = span.StartLinePosition;
        var end = span.EndLinePosition;
        return new SourceSpan(span.Path, start.Line + 1, start.Character + 1, end.Line + 1, end.Character + 1);
    }

    public Location ToLocation() =>
        Path is null
            ? Location.None
            : Location.Create(
                Path,
                default,
                new LinePositionSpan(
                    new LinePosition(Line - 1, Column - 1),
                    new LinePosition(EndLine - 1, EndColumn - 1)
                )
            );
}
