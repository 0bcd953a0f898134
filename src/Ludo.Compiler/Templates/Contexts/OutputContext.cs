namespace Ludo.Compiler;

/// <summary>
/// Where the output is, as whatever reads the page will see it. It is a state machine that the template's own text
/// drives.
/// </summary>
internal abstract record OutputContext
{
    /// <summary>Whether a template may start, end or be inserted here.</summary>
    public abstract bool IsBody { get; }

    /// <summary>Words for a message: "inside a comment".</summary>
    public abstract string Description { get; }

    /// <summary>Whether the runtime may still have to read what is written, so that it cannot be sent yet.</summary>
    public virtual bool NeedsLookbehind => false;

    /// <summary>Whether <c>${</c> would mean something here to JavaScript too.</summary>
    public virtual bool IsTemplateLiteral => false;

    /// <summary>Whether this is code in an attribute of Alpine, Vue or htmx that is not an event handler.</summary>
    public virtual bool IsDirective => false;

    /// <summary>The runtime's rule for a value here, or why there is none.</summary>
    public abstract ValueRule Rule { get; }

    /// <summary>The statement that a template or body must end with here, if any.</summary>
    public virtual string? Ending => null;

    public static OutputContext Start(string format) =>
        format switch
        {
            "html" or "xml" => new MarkupContext(IsXml: format == "xml"),
            "json" => new JsonContext(),
            "csv" => new CsvContext(),
            _ => new PlainContext(),
        };

    /// <summary>The context after some text, noting where the runtime must act on the way.</summary>
    public abstract OutputContext After(string text, ISet<Checkpoint> checkpoints);

    public virtual OutputContext AfterValue() => this;
}

/// <summary>How to write a value.</summary>
/// <param name="Escaping">A member of the runtime's <c>Escaping</c>; null where no escaping is safe.</param>
/// <param name="Fix">What to write instead, where none is.</param>
internal readonly record struct ValueRule(string? Escaping, string? Fix = null)
{
    public static readonly ValueRule Unquoted = new(null, "Put the attribute's value in quotes.");

    public static readonly ValueRule Name = new(
        null,
        "Choose between literals, as in ${on ? 'checked' : ''}, or mark the value as safe with .Raw()."
    );
}

/// <summary>A statement to run before the character at an offset in the template's text.</summary>
/// <param name="Offset">The character.</param>
/// <param name="Statement">The C#.</param>
/// <param name="WritesCharacter">The statement writes that character itself.</param>
internal readonly record struct Checkpoint(int Offset, string Statement, bool WritesCharacter);

/// <summary>Anywhere in a <c>.txt</c> template.</summary>
internal sealed record PlainContext : OutputContext
{
    public override bool IsBody => true;

    public override string Description => "in text";

    public override ValueRule Rule => new("None");

    public override OutputContext After(string text, ISet<Checkpoint> checkpoints) => this;
}

/// <summary>A context in a <c>.json</c> template.</summary>
internal sealed record JsonContext(bool InString = false, bool AfterBackslash = false) : OutputContext
{
    public override bool IsBody => !InString;

    public override string Description =>
        this switch
        {
            { AfterBackslash: true } => "after a backslash",
            { InString: true } => "inside a string",
            _ => "outside any string",
        };

    public override ValueRule Rule =>
        AfterBackslash ? new(null, "Double the backslash.") : new(InString ? "JsonString" : "ScriptValue");

    public override OutputContext After(string text, ISet<Checkpoint> checkpoints)
    {
        var inString = InString;
        var escaped = AfterBackslash;
        foreach (var c in text)
        {
            var isQuote = c == '"' && !escaped;
            escaped = inString && !escaped && c == '\\';
            if (isQuote)
                inString = !inString;
        }

        return new JsonContext(inString, escaped);
    }
}

/// <summary>A context in a <c>.csv</c> template.</summary>
internal sealed record CsvContext(CsvContext.Part In = CsvContext.Part.Start) : OutputContext
{
    private const string EndField = "__page.Output.EndField();";

    internal enum Part
    {
        Start,
        Text,
        Value,
        Quoted,
        AfterQuote,
    }

    public override bool IsBody => In != Part.Quoted;

    public override string Description => IsBody ? "in an unquoted field" : "inside a quoted field";

    public override bool NeedsLookbehind => In is Part.Text or Part.Quoted;

    public override ValueRule Rule => new(IsBody ? "CsvField" : "CsvQuoted");

    public override string? Ending => In == Part.Value ? EndField : null;

    public override OutputContext After(string text, ISet<Checkpoint> checkpoints)
    {
        var part = In;
        for (var i = 0; i < text.Length; i++)
        {
            var endsField = part != Part.Quoted && text[i] is ',' or ';' or '\t' or '\n';
            if (endsField && part == Part.Value)
                checkpoints.Add(new Checkpoint(i, EndField, WritesCharacter: false));
            part = (part, text[i]) switch
            {
                _ when endsField => Part.Start,
                (Part.Start or Part.AfterQuote, '"') => Part.Quoted,
                (Part.Quoted, '"') => Part.AfterQuote,
                (Part.Start, not ' ') => Part.Text,
                _ => part,
            };
        }

        return new CsvContext(part);
    }

    public override OutputContext AfterValue() => IsBody ? new CsvContext(Part.Value) : this;
}
