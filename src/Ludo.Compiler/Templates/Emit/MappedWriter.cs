using System.Text;

namespace Ludo.Compiler;

/// <summary>A change that turns a template's code into C#.</summary>
/// <param name="At">What is replaced. It is empty for an insertion.</param>
/// <param name="Text">What stands there instead.</param>
/// <param name="IsInInterpolation">It is inside an interpolated string, where no directive can go.</param>
internal readonly record struct CodeEdit(Snippet At, string Text, bool IsInInterpolation = false);

/// <summary>
/// Writes C# under <c>#line</c> directives, so that errors and breakpoints fall on the template's own line and column.
/// </summary>
internal sealed class MappedWriter(SourceFile file)
{
    // The limit of a column in a directive.
    private const int MaxColumn = 65_536;

    private static readonly char[] OtherLineBreaks = ['\u0085', '\u2028', '\u2029'];

    private readonly StringBuilder text = new();
    private bool isHidden;

    /// <summary>How much is written. Lowering it takes code back.</summary>
    public int Length
    {
        get => text.Length;
        set
        {
            text.Length = value;
            isHidden = false;
        }
    }

    /// <summary>Writes a line that a debugger steps over.</summary>
    public void Line(string code)
    {
        if (!isHidden)
            text.Append("\n#line hidden");
        isHidden = true;
        text.Append('\n').Append(code);
    }

    /// <summary>Goes on with the current line.</summary>
    public void Append(string code) => text.Append(code);

    /// <summary>
    /// Writes generated code that stands for a part of the template. Any error in it points to that part.
    /// </summary>
    public void For(Snippet at, string code)
    {
        Directive(at, code.Length + 1);
        text.Append(code);
    }

    /// <summary>
    /// Writes the user's code. After an edit of another length it starts a new directive, so the columns that follow
    /// are right.
    /// </summary>
    public void Copy(Snippet code, IEnumerable<CodeEdit> edits)
    {
        var position = code.Start;
        var isMapped = false;
        var ordered = edits.Concat(LineBreakEdits(code)).OrderBy(edit => edit.At.Start).ThenBy(edit => edit.At.End);
        foreach (var edit in ordered)
        {
            if (edit.At.Start < position)
                continue;
            var isInline = edit.IsInInterpolation || edit.Text.Length == edit.At.Text.Length;
            if (!isMapped && (isInline || edit.At.Start > position))
                Directive(code.From(position - code.Start), 0);
            text.Append(code.Text, position - code.Start, edit.At.Start - position);
            if (isInline)
                text.Append(edit.Text);
            else
                For(edit.At, edit.Text);
            position = edit.At.End;
            isMapped = isInline;
        }

        if (!isMapped && position < code.End)
            Directive(code.From(position - code.Start), 0);
        text.Append(code.Text, position - code.Start, code.End - position);
    }

    public override string ToString() => text.ToString();

    // C# counts these as line breaks, and a template does not, so each would put later errors on the wrong line.
    private static IEnumerable<CodeEdit> LineBreakEdits(Snippet code)
    {
        if (code.Text.IndexOfAny(OtherLineBreaks) < 0)
            yield break;
        var scanner = new CodeScanner(code.Text);
        for (var i = 0; i >= 0 && i < code.Text.Length; i = scanner.Next(i))
        {
            if (OtherLineBreaks.Contains(code.Text[i]))
                yield return new CodeEdit(code.Slice(i, 1), " ");
        }
    }

    private void Directive(Snippet at, int offset)
    {
        isHidden = false;
        var span = file.Span(at.Start, at.Text.Length);
        var column = Math.Min(span.Column, MaxColumn);
        var endColumn = Math.Min(span.EndColumn, MaxColumn);
        text.Append($"\n#line ({span.Line},{column})-({span.EndLine},{endColumn}) ");
        if (offset > 0)
            text.Append(Math.Min(offset, MaxColumn)).Append(' ');
        text.Append('"').Append(file.Path).Append("\"\n");
    }
}
