using System.Text;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.CSharp;

namespace Ludo.Compiler;

/// <summary>
/// Writes the statements of one template, and keeps track of the context in the output. The built-in tags are written
/// in its terms.
/// </summary>
internal sealed partial class BodyWriter
{
    public const int MaxRewrites = 4;
    public const string FlushStatement = "if (__page.Output.IsFull) await __page.Output.Flush();";

    private static readonly Regex Word = new(@"\w+");

    private readonly Signature signature;
    private HashSet<string>? mentioned;
    private int variables;
    private int rewrites;

    public BodyWriter(
        Template template,
        TemplateIndex index,
        LinkIndex links,
        MappedWriter output,
        Dictionary<int, ContextSet> iterationStarts
    )
    {
        Template = template;
        Index = index;
        Output = output;
        signature = Signature.Of(template);
        var scripts = TemplateScripts.Syntax(template.File.Text, template.Nodes);
        Code = new ExpressionWriter(template, scripts, links, output);
        Flow = new ScriptFlow(template, scripts, iterationStarts);
        Contexts = ContextSet.Start(template.Name.Format);
    }

    public Template Template { get; }

    public TemplateIndex Index { get; }

    public MappedWriter Output { get; }

    public ExpressionWriter Code { get; }

    public ScriptFlow Flow { get; }

    public ContextSet Contexts { get; set; }

    /// <summary>The first error of each node. With any of them, the code is thrown away.</summary>
    public List<DiagnosticException> Errors { get; } = [];

    /// <summary>Inside <c>#{verbatim}</c>.</summary>
    public bool IsVerbatim { get; set; }

    /// <summary>Inside the element of a <c>#{form}</c>.</summary>
    public bool IsInForm { get; set; }

    /// <summary>Before the layout, where the spaces between tags have nowhere to go.</summary>
    public bool SkipsText { get; set; }

    /// <summary>A name for a variable of the generated code.</summary>
    public string NewVariable(string purpose) => $"__{purpose}{++variables}";

    /// <summary>Whether the template, or one that it passes its variables to, may use a name.</summary>
    public bool Mentions(string name)
    {
        mentioned ??= FindMentionedNames();
        return mentioned.Contains(name);
    }

    public void Nodes(IReadOnlyList<TemplateNode> nodes)
    {
        for (var i = 0; i < nodes.Count; i++)
        {
            var first = i;
            var node = nodes[i];
            var branches = node is TagNode tag && BuiltInTags.TakesElse(tag) ? Branches.Following(nodes, ref i) : null;
            var contexts = Contexts;
            var scope = Code.Scope.Count;
            try
            {
                if (branches is null)
                    Node(node);
                else
                    Branches.Write(this, branches);

                // C# allows no statement between two branches, so the HTML comments there come after the last.
                for (var between = first + 1; between < i; between++)
                    if (nodes[between] is TextNode { IsBlank: false } comment)
                        Node(comment);
                if (Contexts.Count > ContextSet.MaxCount)
                    throw TooManyContexts(node.At);
            }
            catch (DiagnosticException error)
            {
                Errors.Add(error);
                Contexts = node is ValueNode ? contexts.AfterValue() : contexts;
                Code.Scope.RemoveRange(scope, Code.Scope.Count - scope);
            }
        }
    }

    /// <summary>Writes nodes as a block of C#.</summary>
    public void Block(IReadOnlyList<TemplateNode> nodes)
    {
        var scope = Code.Scope.Count;
        Output.Line("{");
        Nodes(nodes);
        Output.Line("}");
        Code.Scope.RemoveRange(scope, Code.Scope.Count - scope);
    }

    /// <summary>
    /// Writes nodes whose output goes elsewhere. They start in the body of a page, and must end there.
    /// </summary>
    public void Fragment(IReadOnlyList<TemplateNode> nodes, Snippet end, string what)
    {
        var contexts = Contexts;
        var skipsText = SkipsText;
        var errors = Errors.Count;
        Contexts = ContextSet.Start(Template.Name.Format);
        SkipsText = false;
        var wasInForm = IsInForm;
        IsInForm = false;
        Flow.InFragment(Contexts, () => Nodes(nodes));
        IsInForm = wasInForm;
        if (Contexts.Ending is { } ending)
            Output.Line(ending);
        if (!Contexts.IsBody && Errors.Count == errors)
        {
            var message =
                $"{what} can end {Contexts.Description}, so what follows it could not be escaped. "
                + $"Close each quote, element and comment that it opens.";
            Errors.Add(new DiagnosticException(TemplateDiagnostics.UnfinishedMarkup, end, message));
        }

        Contexts = contexts;
        SkipsText = skipsText;
    }

    /// <summary>
    /// Writes the body of a loop. A later iteration starts where the last one ended, so it is written again until that
    /// adds no context.
    /// </summary>
    public void Repeat(TagNode tag)
    {
        var length = Output.Length;
        var errors = Errors.Count;
        var before = rewrites;
        try
        {
            for (var round = 0; ; round++)
            {
                var start = Contexts;
                FlushIfFull(tag);
                var jumps = Flow.InLoop(start, () => Block(tag.Body));
                Contexts = Contexts.Or(jumps);
                var isStable = start.Covers(Contexts) || Errors.Count > errors;
                Contexts = start.Or(Contexts);
                if (isStable)
                    return;
                if (round == MaxRewrites || before == MaxRewrites)
                    throw TooManyContexts(tag.At);
                Output.Length = length;
                rewrites = before + 1;
            }
        }
        finally
        {
            rewrites = before;
        }
    }

    /// <summary>
    /// Writes what sends the output so far, if there is much of it. Each iteration of a loop starts with this.
    /// </summary>
    public void FlushIfFull(TagNode loop)
    {
        if (!Contexts.NeedsLookbehind && Flow.CanAwait(loop))
            Output.Line(FlushStatement);
    }

    public void Text(string text)
    {
        var checkpoints = new HashSet<Checkpoint>();
        Contexts = Contexts.After(text, checkpoints);
        var written = 0;
        foreach (var checkpoint in checkpoints.OrderBy(checkpoint => checkpoint.Offset))
        {
            Literal(text.Substring(written, checkpoint.Offset - written));
            Output.Line(checkpoint.Statement);
            written = checkpoint.Offset + (checkpoint.WritesCharacter ? 1 : 0);
        }

        Literal(text.Substring(written));
    }

    /// <summary>Writes statements whose output is captured, and gives the C# that takes it.</summary>
    public string Capture(Action statements)
    {
        var start = NewVariable("start");
        Output.Line($"var {start} = __page.Output.BeginCapture();");
        statements();
        return $"__page.Output.EndCapture({start})";
    }

    /// <summary>Declares a variable that a tag's argument names, up to its equals sign.</summary>
    public void Declare(string name, Snippet at)
    {
        if (!SyntaxFacts.IsValidIdentifier(name) || name.StartsWith("__", StringComparison.Ordinal))
            throw new DiagnosticException(
                TemplateDiagnostics.BadArgument,
                at,
                $"'{name}' cannot name a variable. Use letters, digits and underscores."
            );
        if (Code.Scope.Contains(name))
            throw new DiagnosticException(
                TemplateDiagnostics.NameInUse,
                at,
                $"There is already a variable '{name}' here. Give this one another name with as:'...'."
            );
        Code.Scope.Add(name);
        Output.For(at, $"var {CodeWriter.Identifier(name)} = ");
    }

    public static DiagnosticException TooManyContexts(Snippet at) =>
        new(
            TemplateDiagnostics.AmbiguousContext,
            at,
            "The output can end in too many different places after this. "
                + "Close each quote, element and comment in the body that opens it."
        );

    private HashSet<string> FindMentionedNames()
    {
        var words = Word.Matches(Template.File.Text).Cast<Match>().Select(match => match.Value);
        var calleeParameters = signature.Uses.SelectMany(use => Index.Find(use.Key)?.Parameters ?? []);
        return [.. words, .. calleeParameters.Select(parameter => parameter.Name)];
    }

    private void Node(TemplateNode node)
    {
        switch (node)
        {
            case TextNode when !SkipsText:
                Text(node.At.Text);
                break;
            case ValueNode value:
                if (Contexts.IsTemplateLiteral)
                    TemplateLiterals.Check(this, value);
                Value(value.At, value.Value);
                break;
            case ScriptNode script:
                Script(script);
                break;
            case TagNode tag:
                BuiltInTags.Write(this, tag);
                break;
            case MessageNode message:
                ScriptTags.Message(this, message);
                break;
        }
    }

    private void Script(ScriptNode script)
    {
        var edits = new List<CodeEdit>();
        Contexts = Flow.After(script, Contexts, edits);
        Code.Script(script, edits);
    }

    // Half a surrogate pair, which only a damaged UTF-16 file has, cannot go into a UTF-8 literal.
    private void Literal(string text)
    {
        if (text.Length == 0)
            return;

        var wellFormed = Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text));
        Output.Line($"__page.Literal({CodeWriter.Literal(wellFormed)}u8);");
    }
}
