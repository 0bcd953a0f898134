using System.Text;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Ludo.Compiler;

/// <summary>
/// Reads <c>%{ ... }%</c>. A block may open in one script and close in another, so a template's scripts are parsed
/// together.
/// </summary>
internal static class TemplateScripts
{
    private static readonly Regex OpensSwitch = new(@"\bswitch\s*\([^;{}]*\)\s*\{\s*\z");
    private static readonly Regex LacksOpeningBrace = new(
        @"(?:\b(?:if|for|foreach|while|switch)\s*\([^{}]*\)|\belse)\s*\z"
    );

    /// <summary>Whether the code holds the start of another script, as it does when its own end is missing.</summary>
    public static bool HasOpening(Snippet code) =>
        code.Text.Contains("%{")
        && SyntaxFactory
            .ParseTokens(TemplateCode.AsCSharp(code.Text))
            .Any(token => token.IsKind(SyntaxKind.PercentToken) && code.Text.Substring(token.Span.End) is ['{', ..]);

    public static ScriptNode Read(Snippet at, Snippet code)
    {
        var csharp = TemplateCode.AsCSharp(code.Text);
        var kinds = SyntaxFactory
            .ParseTokens(csharp)
            .Select(token => token.Kind())
            .Where(kind => kind != SyntaxKind.EndOfFileToken)
            .ToList();
        var closes = 0;
        var opens = 0;
        foreach (var kind in kinds)
        {
            if (kind == SyntaxKind.OpenBraceToken)
                opens++;
            else if (kind == SyntaxKind.CloseBraceToken && opens > 0)
                opens--;
            else if (kind == SyntaxKind.CloseBraceToken)
                closes++;
            if (opens > CodeScanner.MaxDepth)
                throw new DiagnosticException(
                    TemplateDiagnostics.OverLimit,
                    at,
                    $"Brackets are nested more than {CodeScanner.MaxDepth} deep. Move this into C#."
                );
        }

        var needsSemicolon = kinds.LastOrDefault() switch
        {
            SyntaxKind.None or SyntaxKind.SemicolonToken or SyntaxKind.OpenBraceToken or SyntaxKind.ColonToken => false,
            SyntaxKind.CloseBraceToken => closes + opens == 0
                && SyntaxFactory.ParseStatement($"{{{csharp}\n}}").ContainsDiagnostics,
            _ => true,
        };
        var continuation = kinds switch
        {
            [
                SyntaxKind.ElseKeyword
                or SyntaxKind.CatchKeyword
                or SyntaxKind.FinallyKeyword
                or SyntaxKind.CaseKeyword,
                ..,
            ]
            or [SyntaxKind.DefaultKeyword, SyntaxKind.ColonToken, ..] => SyntaxFacts.GetText(kinds[0]),
            _ => null,
        };
        return new ScriptNode(at, code, closes, opens, needsSemicolon, continuation);
    }

    /// <summary>Checks that the blocks among some siblings balance.</summary>
    public static void CheckBlocks(List<TemplateNode> siblings)
    {
        var open = new Stack<ScriptNode>();
        for (var position = 0; position < siblings.Count; position++)
        {
            if (siblings[position] is not ScriptNode script)
                continue;
            if (script.Closes > open.Count)
            {
                throw FindMissingBrace(siblings.Take(position), isOpening: true)
                    ?? new DiagnosticException(
                        TemplateDiagnostics.BadCode,
                        script.At,
                        "This script closes a block that is not open here. Close it in the tag that opens it."
                    );
            }

            CheckNeighbours(siblings, position, isInBlock: open.Count > 0);
            for (var i = 0; i < script.Closes; i++)
                open.Pop();
            for (var i = 0; i < script.Opens; i++)
                open.Push(script);
            if (open.Count > CodeScanner.MaxDepth)
            {
                throw new DiagnosticException(
                    TemplateDiagnostics.OverLimit,
                    script.At,
                    $"Blocks are nested more than {CodeScanner.MaxDepth} deep. Move a part into a tag."
                );
            }
        }

        if (open.Count == 0)
            return;
        throw FindMissingBrace(siblings, isOpening: false)
            ?? new DiagnosticException(
                TemplateDiagnostics.BadCode,
                open.Peek().At,
                "This script's block is never closed. Add %{ } }% after it."
            );
    }

    /// <summary>
    /// The scripts as one block, each at one past its position in the file, and all else as empty statements. Null if
    /// there are none.
    /// </summary>
    public static SyntaxNode? Syntax(string text, EquatableArray<TemplateNode> nodes)
    {
        var all = Template.Flatten(nodes).ToList();
        if (!all.Any(node => node is ScriptNode))
            return null;
        var outline = new StringBuilder("{").Append(' ', text.Length).Append("\n}");
        foreach (var node in all)
        {
            if (node is not ScriptNode script)
            {
                outline[node.At.Start + 1] = ';';
                continue;
            }

            var csharp = TemplateCode.AsCSharp(script.Code.Text) + (script.NeedsSemicolon ? "\n;" : "\n");
            for (var i = 0; i < csharp.Length; i++)
                outline[script.Code.Start + 1 + i] = csharp[i];
        }

        var syntax = SyntaxFactory.ParseStatement(outline.ToString());
        TemplateCode.Check(syntax, new Snippet(-1, " " + text), fix: "A script holds C# statements.");

        CheckStatements(syntax, all);
        return syntax;
    }

    private static void CheckStatements(SyntaxNode outline, List<TemplateNode> nodes)
    {
        // It would leave the page in the middle of an element, or without its layout.
        var own = outline.DescendantNodes(node =>
            node is not (AnonymousFunctionExpressionSyntax or LocalFunctionStatementSyntax)
        );
        if (own.FirstOrDefault(node => node is ReturnStatementSyntax or YieldStatementSyntax) is { } early)
        {
            var keyword = new Snippet(early.SpanStart - 1, early.GetFirstToken().Text);
            throw new DiagnosticException(
                TemplateDiagnostics.BadCode,
                keyword,
                "A template cannot return early. Put the rest in an #{if}."
            );
        }

        // The head of a for takes semicolons too. What an #if hides is not compiled at all.
        foreach (var node in nodes.Where(node => node is not ScriptNode))
        {
            var token = outline.FindToken(node.At.Start + 1);
            var isHidden = token.SpanStart != node.At.Start + 1;
            if (isHidden || token.Parent is EmptyStatementSyntax)
                continue;
            const string Message =
                "This stands in the middle of a C# statement. Finish the statement in the script before it.";
            throw new DiagnosticException(TemplateDiagnostics.BadCode, node.At.Slice(0, 1), Message);
        }

        // The semicolon that a script is given would become the whole body.
        foreach (var script in nodes.OfType<ScriptNode>().Where(script => script.NeedsSemicolon))
        {
            var added = outline.FindToken(script.Code.End + 2).Parent;
            var isBody = added?.Parent is IfStatementSyntax or ElseClauseSyntax or ForEachStatementSyntax;
            if (added is EmptyStatementSyntax && isBody)
                throw OpensNoBlock(script);
        }

        var directive = outline.GetFirstDirective(found => found is LineOrSpanDirectiveTriviaSyntax);
        if (directive is null)
            return;
        var at = new Snippet(directive.SpanStart - 1, "#");
        throw new DiagnosticException(
            TemplateDiagnostics.BadCode,
            at,
            "Ludo writes a template's #line directives itself. Remove this one."
        );
    }

    private static void CheckNeighbours(List<TemplateNode> siblings, int position, bool isInBlock)
    {
        var script = (ScriptNode)siblings[position];
        var followsScript = position > 0 && siblings[position - 1] is ScriptNode;
        if (script.Continuation is { } word && !(word is "case" or "default" ? isInBlock : followsScript))
        {
            var fix = word is "case" or "default"
                ? "Put it in the same tag as its switch."
                : $"Close the block before it in this script: %{{ }} {word} ... }}%.";
            throw new DiagnosticException(
                TemplateDiagnostics.BadCode,
                script.At,
                $"This '{word}' continues no statement. {fix}"
            );
        }

        if (
            position + 1 < siblings.Count
            && siblings[position + 1] is not ScriptNode and var next
            && OpensSwitch.IsMatch(script.Code.Text)
        )
        {
            const string Message = "Nothing can be written between a switch and its first case. Move this into a case.";
            throw new DiagnosticException(TemplateDiagnostics.BadCode, next.At.Trim(), Message);
        }
    }

    private static DiagnosticException OpensNoBlock(ScriptNode script) =>
        new(TemplateDiagnostics.BadCode, script.At, "This script opens no block. End it with { }%.");

    // Blocks that do not balance show at another script than the one with the typo.
    private static DiagnosticException? FindMissingBrace(IEnumerable<TemplateNode> siblings, bool isOpening)
    {
        foreach (var node in siblings)
        {
            if (node is TextNode && node.At.Text.IndexOf("}%", StringComparison.Ordinal) is >= 0 and var end)
                return new DiagnosticException(
                    TemplateDiagnostics.BadCode,
                    node.At.Slice(end, 2),
                    "This ends no script. Start the script with %{."
                );
            if (node is not ScriptNode script)
                continue;
            if (isOpening && LacksOpeningBrace.IsMatch(script.Code.Text))
                return OpensNoBlock(script);
            if (!isOpening && string.IsNullOrWhiteSpace(script.Code.Text))
                return new DiagnosticException(
                    TemplateDiagnostics.BadCode,
                    script.At,
                    "This script closes no block. Write %{ } }%."
                );
        }

        return null;
    }
}
