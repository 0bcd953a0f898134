using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Ludo.Compiler;

/// <summary>
/// Follows the context in the output through the C# statements that start in one script and end in another.
/// </summary>
internal sealed class ScriptFlow
{
    // A loop over a span cannot wait in its body.
    private static readonly Regex OverSpan = new(@"\b(?:AsSpan|Span|ReadOnlySpan|stackalloc)\b");

    private readonly SyntaxNode? outline;
    private readonly int[] scriptStarts;
    private readonly ILookup<int, Step> stepsByScript;
    private readonly Dictionary<int, ContextSet> iterationStarts;
    private readonly List<Frame> frames = [];

    /// <param name="template">The template.</param>
    /// <param name="outline">Its scripts, from <see cref="TemplateScripts.Syntax"/>.</param>
    /// <param name="iterationStarts">
    /// By each loop's position, where earlier passes found that its later iterations start.
    /// </param>
    public ScriptFlow(Template template, SyntaxNode? outline, Dictionary<int, ContextSet> iterationStarts)
    {
        this.outline = outline;
        this.iterationStarts = iterationStarts;
        scriptStarts = [.. Template.Flatten(template.Nodes).OfType<ScriptNode>().Select(script => script.At.Start)];
        stepsByScript = (outline?.DescendantNodes() ?? [])
            .SelectMany(StepsOf)
            .OrderBy(step => step.Position)
            .ThenByDescending(step => step.Node.SpanStart)
            .ToLookup(step => ScriptAt(step.Position));
    }

    private enum StepKind
    {
        Enter,
        StartIteration,
        StartBranch,
        Jump,
        Leave,
    }

    /// <summary>
    /// The end of a loop whose next iteration starts in a new context, so that the template needs another pass.
    /// </summary>
    public Snippet? UnstableLoop { get; private set; }

    /// <summary>Whether generated code may await at a node.</summary>
    public bool CanAwait(TemplateNode node) =>
        outline is null || CanAwait(outline.FindToken(node.At.Start + 1).Parent!);

    /// <summary>The contexts after a script. Each loop that it starts gets an edit that sends a full buffer.</summary>
    public ContextSet After(ScriptNode script, ContextSet contexts, List<CodeEdit> edits)
    {
        foreach (var (position, kind, node) in stepsByScript[script.At.Start])
        {
            if (kind == StepKind.Enter)
                contexts = Enter(node, contexts);
            else if (kind == StepKind.StartBranch)
                contexts = StartBranch(node, contexts);
            else if (kind == StepKind.Jump)
                Jump(node, contexts);
            else if (kind == StepKind.Leave)
                contexts = Leave(node, contexts, script);
            else if (!contexts.NeedsLookbehind)
                edits.Add(new CodeEdit(new Snippet(position, ""), BodyWriter.FlushStatement));
        }

        return contexts;
    }

    /// <summary>
    /// Writes one iteration of a tag's loop, and gives the contexts from which a script jumps out of it.
    /// </summary>
    public ContextSet? InLoop(ContextSet start, Action write) => Within(new Frame(null, start), write);

    /// <summary>Writes a body whose output is taken at its end, so that no script may jump out of it.</summary>
    public void InFragment(ContextSet start, Action write) =>
        Within(new Frame(null, start) { IsFragment = true }, write);

    private static bool IsLoop(SyntaxNode? node) =>
        node is ForStatementSyntax or CommonForEachStatementSyntax or WhileStatementSyntax or DoStatementSyntax;

    private static bool IsFunction(SyntaxNode node) =>
        node is AnonymousFunctionExpressionSyntax or LocalFunctionStatementSyntax;

    private static bool IsJumpTarget(SyntaxNode statement, SyntaxNode jump) =>
        jump is GotoStatementSyntax
        || IsLoop(statement)
        || (statement is SwitchStatementSyntax && jump is BreakStatementSyntax);

    private static bool CanAwait(SyntaxNode node)
    {
        var barrier = node.Ancestors().FirstOrDefault(outer => IsFunction(outer) || outer is LockStatementSyntax);
        return barrier is null || barrier.ChildTokens().Any(token => token.IsKind(SyntaxKind.AsyncKeyword));
    }

    private static bool AlwaysTakesABranch(SyntaxNode statement) =>
        statement switch
        {
            IfStatementSyntax test => test.Else is not null,
            SwitchStatementSyntax choice => choice.Sections.Any(section =>
                section.Labels.Any(SyntaxKind.DefaultSwitchLabel)
            ),
            _ => false,
        };

    private ContextSet? Within(Frame frame, Action write)
    {
        frames.Add(frame);
        try
        {
            write();
            return frame.Exits;
        }
        finally
        {
            frames.Remove(frame);
        }
    }

    private IEnumerable<Step> StepsOf(SyntaxNode node)
    {
        if (node is ElseClauseSyntax or SwitchSectionSyntax or CatchClauseSyntax or FinallyClauseSyntax)
        {
            if (SpansScripts(node.Parent!))
                yield return new Step(node.SpanStart, StepKind.StartBranch, node.Parent!);
        }
        else if (node is BreakStatementSyntax or ContinueStatementSyntax or GotoStatementSyntax)
        {
            var staysInScript =
                node is not GotoStatementSyntax
                && node.Ancestors().Any(outer => IsJumpTarget(outer, node) && !SpansScripts(outer));
            if (!staysInScript)
                yield return new Step(node.SpanStart, StepKind.Jump, node);
        }
        else if (
            IsLoop(node)
            || IsFunction(node)
            || node is IfStatementSyntax or SwitchStatementSyntax or TryStatementSyntax
        )
        {
            if (!SpansScripts(node))
                yield break;
            yield return new Step(node.SpanStart, StepKind.Enter, node);
            yield return new Step(node.Span.End - 1, StepKind.Leave, node);
            if (IsLoop(node) && BodyThatCanAwait(node) is { } body)
                yield return new Step(body.SpanStart, StepKind.StartIteration, body);
        }
    }

    private BlockSyntax? BodyThatCanAwait(SyntaxNode loop)
    {
        var body = loop.DescendantNodes().OfType<BlockSyntax>().FirstOrDefault(SpansScripts);
        if (body is null || !CanAwait(body))
            return null;
        return OverSpan.IsMatch(loop.ToString().Substring(0, body.SpanStart - loop.SpanStart)) ? null : body;
    }

    private bool SpansScripts(SyntaxNode node) => ScriptAt(node.SpanStart) != ScriptAt(node.Span.End - 1);

    // The start of the script that holds a position of the outline.
    private int ScriptAt(int position)
    {
        var found = Array.BinarySearch(scriptStarts, position - 2);
        return scriptStarts[Math.Max(0, found >= 0 ? found : ~found - 1)];
    }

    private ContextSet Enter(SyntaxNode statement, ContextSet contexts)
    {
        if (iterationStarts.TryGetValue(statement.SpanStart, out var later))
            contexts = contexts.Or(later);
        frames.Add(new Frame(statement, contexts));
        return contexts;
    }

    // An else or a case starts where its statement did. A catch may also start wherever its try got to.
    private ContextSet StartBranch(SyntaxNode statement, ContextSet contexts)
    {
        if (frames.FindLast(open => open.Statement == statement) is not { } frame)
            return contexts;
        if (statement is TryStatementSyntax)
            return contexts.Or(frame.Start);
        if (statement is IfStatementSyntax)
            frame.Exits = contexts.Or(frame.Exits);
        return frame.Start;
    }

    private void Jump(SyntaxNode jump, ContextSet contexts)
    {
        foreach (var frame in Enumerable.Reverse(frames))
        {
            if (frame.Statement is not null && !IsJumpTarget(frame.Statement, jump))
                continue;
            if (frame.IsFragment && jump is not GotoStatementSyntax)
            {
                var keyword = new Snippet(jump.SpanStart - 1, jump.GetFirstToken().Text);
                var message =
                    $"'{keyword.Text}' has no loop in this template or body, "
                    + $"which must run to its end. Use #{{if}}.";
                throw new DiagnosticException(TemplateDiagnostics.BadCode, keyword, message);
            }

            frame.Exits = contexts.Or(frame.Exits);
            if (jump is not GotoStatementSyntax)
                return;
            if (frame.Statement is SwitchStatementSyntax)
                frame.Start = frame.Start.Or(contexts);
        }
    }

    private ContextSet Leave(SyntaxNode statement, ContextSet contexts, ScriptNode script)
    {
        if (frames.FindLast(open => open.Statement == statement) is not { } frame)
            return contexts;
        frames.Remove(frame);
        contexts = contexts.Or(frame.Exits);
        if (IsLoop(statement) && !frame.Start.Covers(contexts))
        {
            iterationStarts[statement.SpanStart] = frame.Start.Or(contexts);
            UnstableLoop = script.At;
        }

        return AlwaysTakesABranch(statement) ? contexts : contexts.Or(frame.Start);
    }

    /// <summary>What happens to a statement at a position of the outline, which is one past that in the file.</summary>
    private sealed record Step(int Position, StepKind Kind, SyntaxNode Node);

    /// <summary>A statement that is open. A tag's loop or body has no syntax.</summary>
    private sealed class Frame(SyntaxNode? statement, ContextSet start)
    {
        public SyntaxNode? Statement => statement;

        public bool IsFragment { get; init; }

        public ContextSet Start { get; set; } = start;

        /// <summary>Where its earlier branches ended, and where it was jumped out of.</summary>
        public ContextSet? Exits { get; set; }
    }
}
