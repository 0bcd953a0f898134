namespace Ludo.Compiler;

/// <summary>
/// A context in JavaScript: just enough of its lexer to tell code from strings, template literals, patterns and
/// comments.
/// </summary>
internal record struct ScriptState
{
    private static readonly HashSet<string> BeforeExpression =
    [
        "await",
        "case",
        "delete",
        "do",
        "else",
        "in",
        "instanceof",
        "new",
        "of",
        "return",
        "throw",
        "typeof",
        "void",
        "yield",
    ];

    private Mode mode;

    // Whether a slash here divides. After anything but an operand it starts a regular expression.
    private bool afterOperand;

    // The one character that changes the meaning of the next: a backslash, '$', '*', '+', '-' or '.'.
    private char pending;
    private string? word;

    // One character for each open brace inside a template literal's hole: '`' for the hole's own.
    private string? braces;

    private enum Mode
    {
        Code,
        Slash,
        SingleQuoted,
        DoubleQuoted,
        Template,
        Pattern,
        PatternClass,
        LineComment,
        BlockComment,
    }

    public readonly bool IsCode => mode == Mode.Code || (mode == Mode.Slash && afterOperand);

    public readonly bool IsString => mode is Mode.SingleQuoted or Mode.DoubleQuoted or Mode.Template;

    public readonly bool IsTemplateLiteral => mode == Mode.Template;

    /// <summary>Whether what comes next goes on with a name, as after <c>form.</c> or <c>item_</c>.</summary>
    public readonly bool IsInName => mode == Mode.Code && (word is not null || pending == '.');

    public readonly bool IsAfterBackslash => pending == '\\';

    /// <summary>Steps over a value, which is an operand in code and ordinary characters anywhere else.</summary>
    public void ReadValue() => Read(IsCode ? ')' : 'x');

    public void Read(char c)
    {
        var previous = pending;
        pending = default;
        if (previous == '\\')
            return;
        switch (mode, c)
        {
            case (Mode.Code, _):
                ReadCode(c, previous);
                break;
            case (Mode.Slash, '/' or '*'):
                mode = c == '/' ? Mode.LineComment : Mode.BlockComment;
                break;
            case (Mode.Slash, _):
                mode = afterOperand ? Mode.Code : Mode.Pattern;
                afterOperand = false;
                Read(c);
                break;
            case (Mode.LineComment, '\n' or '\r' or '\u2028' or '\u2029'):
            case (Mode.BlockComment, '/') when previous == '*':
                mode = Mode.Code;
                break;
            case
            (Mode.BlockComment, '*')
            or
            (Mode.Template, '$')
            or (not (Mode.LineComment or Mode.BlockComment), '\\'):
                pending = c;
                break;
            case (Mode.SingleQuoted, '\'') or (Mode.DoubleQuoted, '"') or (Mode.Template, '`') or (Mode.Pattern, '/'):
            case (Mode.SingleQuoted or Mode.DoubleQuoted or Mode.Pattern or Mode.PatternClass, '\n'):
                mode = Mode.Code;
                afterOperand = true;
                break;
            case (Mode.Template, '{') when previous == '$':
                mode = Mode.Code;
                afterOperand = false;
                braces += "`";
                break;
            case (Mode.Pattern, '[') or (Mode.PatternClass, ']'):
                mode = c == '[' ? Mode.PatternClass : Mode.Pattern;
                break;
        }
    }

    private void ReadCode(char c, char previous)
    {
        if (char.IsLetterOrDigit(c) || c is '_' or '$' || (c == '.' && word is not null))
        {
            if (word is not { Length: > 10 })
                word += c;
            afterOperand = !BeforeExpression.Contains(word!);
            return;
        }

        word = null;
        if (char.IsWhiteSpace(c))
            return;
        mode = c switch
        {
            '/' => Mode.Slash,
            '\'' => Mode.SingleQuoted,
            '"' => Mode.DoubleQuoted,
            '`' => Mode.Template,
            '}' when braces is [.., '`'] => Mode.Template,
            _ => Mode.Code,
        };
        if (c == '{' && braces is not null)
            braces += "{";
        if (c == '}' && braces is not null)
            braces = braces.Length == 1 ? null : braces.Substring(0, braces.Length - 1);
        if ((c is '+' or '-' && previous != c) || (c == '.' && afterOperand))
            pending = c;
        if (c != '/')
            afterOperand = c is ')' or ']' || (c is '+' or '-' && previous == c);
    }
}
