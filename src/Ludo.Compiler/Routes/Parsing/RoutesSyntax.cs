namespace Ludo.Compiler;

/// <summary>One routes file, as written.</summary>
internal sealed record RoutesSyntax(
    string FileName,
    EquatableArray<RouteLine> Lines,
    EquatableArray<DiagnosticInfo> Diagnostics
)
{
    /// <summary>Null for the application's own.</summary>
    public Origin? Origin { get; init; }

    /// <summary>The encoded prefix of each library that it includes.</summary>
    public EquatableArray<(string Library, string Prefix)> Mounts { get; init; }
}

/// <summary>The library that a routes file came from, whose controllers and static files its lines mean.</summary>
internal sealed record Origin(string Library, string Assembly);

/// <summary>A piece of a line, and where it stands.</summary>
internal readonly record struct Word(string Text, SourceSpan Span)
{
    public Word Slice(int start, int length) =>
        new(
            Text.Substring(start, length),
            Span with
            {
                Column = Span.Column + start,
                EndColumn = Span.Column + start + length,
            }
        );

    public Word Slice(int start) => Slice(start, Text.Length - start);

    public Word Trim()
    {
        var start = Text.Length - Text.TrimStart().Length;
        return Slice(start, Text.Trim().Length);
    }
}

/// <summary>
/// A route or an include. <see cref="Path"/> or <see cref="Target"/> is null where the line has an error.
/// </summary>
/// <param name="Method">In upper case; <c>-&gt;</c> for Play 2's include.</param>
/// <param name="Formats">Those of <c>GET(xml,json)</c>.</param>
/// <param name="PathText">The path as written.</param>
/// <param name="Path">The path, parsed.</param>
/// <param name="TargetText">The rest of the line as written, without a comment.</param>
/// <param name="Target">What the line leads to.</param>
/// <param name="Modifiers">The words of the <c>+</c> lines above it.</param>
/// <param name="Span">The whole line.</param>
internal sealed record RouteLine(
    string Method,
    EquatableArray<string> Formats,
    Word PathText,
    PathSyntax? Path,
    Word TargetText,
    TargetSyntax? Target,
    EquatableArray<string> Modifiers,
    SourceSpan Span
)
{
    /// <summary>Null for the application's own.</summary>
    public Origin? Origin { get; init; }
}

/// <summary>What a line leads to.</summary>
internal abstract record TargetSyntax;

internal sealed record StatusSyntax(int Status) : TargetSyntax;

/// <summary><c>staticDir:</c> or <c>staticFile:</c>, with a path inside the application.</summary>
internal sealed record StaticSyntax(Word Path, bool IsFolder) : TargetSyntax;

/// <summary><c>-&gt; /api api.Routes</c> or <c>module:api</c>.</summary>
internal sealed record IncludeSyntax(Word Name) : TargetSyntax;

/// <summary><c>Orders.show(id: Long)</c>.</summary>
internal sealed record ActionSyntax(Word Controller, Word Action, EquatableArray<ArgumentSyntax> Arguments)
    : TargetSyntax;

/// <summary>One entry between an action's parentheses.</summary>
/// <param name="Name">The parameter.</param>
/// <param name="Type">Its type, in Play 2's syntax. In <c>size:L</c> it may prove to be Play 1's value.</param>
/// <param name="Value">Its fixed value, or its default.</param>
/// <param name="IsDefault">Whether the value came after <c>?=</c>.</param>
internal sealed record ArgumentSyntax(Word Name, Word? Type, ValueSyntax? Value, bool IsDefault);

/// <summary>A value in a routes file: no items for null or an empty list, else the text of each.</summary>
internal sealed record ValueSyntax(EquatableArray<string> Items, bool IsList, Word Source);
