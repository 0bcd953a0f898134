using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;

namespace Ludo.Dev;

/// <summary>
/// Finds a missing or stray brace by the file's indentation. The C# parser often notices one only at the end of the
/// file.
/// </summary>
internal static class UnbalancedBraces
{
    private static readonly DiagnosticDescriptor Descriptor = Compiler.DiagnosticInfo.Define(
        "LUDO5050",
        "A brace is missing or stray"
    );

    /// <summary>Null unless the indentation points at an earlier line than the parser's first error does.</summary>
    public static Diagnostic? Find(SyntaxTree tree, Location firstError)
    {
        var text = tree.GetText();
        var tokens = SyntaxFactory.ParseTokens(text.ToString(), options: (CSharpParseOptions)tree.Options).ToList();
        var surplus = tokens.Count(IsOpening) - tokens.Count(IsClosing);
        var suspect = surplus switch
        {
            > 0 => FirstUnclosed(tokens, text),
            < 0 => FirstUnopened(tokens, text),
            _ => null,
        };
        if (suspect is not var (span, message) || LineAt(text, span.Start) >= LineAt(text, firstError.SourceSpan.Start))
            return null;
        return Diagnostic.Create(Descriptor, Location.Create(tree, span), message);
    }

    // A block has ended, without its brace, where the code comes back to the block's own indentation.
    private static (TextSpan, string)? FirstUnclosed(List<SyntaxToken> tokens, SourceText text)
    {
        Stack<SyntaxToken> open = [];
        foreach (var (index, token) in tokens.Index())
        {
            if (open.TryPeek(out var opening) && StartsLine(token, text))
            {
                var depth = Indentation(token, text) - Indentation(opening, text);
                if (depth < 0 || (depth == 0 && !IsClosing(token)))
                {
                    var line = LineAt(text, opening.SpanStart) + 1;
                    return (
                        tokens[index - 1].Span,
                        $"The {{ of line {line} is never closed. "
                            + $"Going by the indentation, its }} belongs after this line."
                    );
                }
            }

            if (IsOpening(token))
                open.Push(token);
            else if (IsClosing(token))
                open.TryPop(out _);
        }

        return null;
    }

    private static (TextSpan, string)? FirstUnopened(List<SyntaxToken> tokens, SourceText text)
    {
        Stack<SyntaxToken> open = [];
        foreach (var token in tokens)
        {
            if (IsOpening(token))
                open.Push(token);
            if (!IsClosing(token))
                continue;
            if (open.TryPop(out var opening) && Indentation(opening, text) == Indentation(token, text))
                continue;
            return (
                token.Span,
                "Going by the indentation, this } has no {. Remove it, or add the { that it should close."
            );
        }

        return null;
    }

    private static bool IsOpening(SyntaxToken token) => token.IsKind(SyntaxKind.OpenBraceToken);

    private static bool IsClosing(SyntaxToken token) => token.IsKind(SyntaxKind.CloseBraceToken);

    private static int LineAt(SourceText text, int position) => text.Lines.IndexOf(position);

    private static bool StartsLine(SyntaxToken token, SourceText text) =>
        text.Lines.GetLineFromPosition(token.SpanStart).Start + Indentation(token, text) == token.SpanStart;

    private static int Indentation(SyntaxToken token, SourceText text)
    {
        var start = text.Lines.GetLineFromPosition(token.SpanStart).Start;
        var end = start;
        while (end < token.SpanStart && char.IsWhiteSpace(text[end]))
            end++;
        return end - start;
    }
}
