namespace Ludo.Compiler;

/// <summary>Where the output is, as whatever reads the page will see it. It is a state machine that the template's own text drives.</summary>
internal abstract record Place
{
    /// <summary>Whether a template may start, end or be inserted here.</summary>
    public abstract bool IsBody { get; }

    /// <summary>Words for a message: "inside a comment".</summary>
    public abstract string Description { get; }

    /// <summary>Whether the run time may still have to read what is written, so that it cannot be sent yet.</summary>
    public virtual bool LooksBack => false;

    /// <summary>Whether <c>${</c> would mean something here to JavaScript too.</summary>
    public virtual bool IsTemplateLiteral => false;

    /// <summary>Whether this is code in an attribute of Alpine, Vue or htmx that is not an event handler.</summary>
    public virtual bool IsDirective => false;

    /// <summary>The runtime's rule for a value here, or why there is none.</summary>
    public abstract ValueRule Rule { get; }

    /// <summary>The statement that a template or body must end with here, if any.</summary>
    public virtual string? Ending => null;

    public static Place Start(string format) => format switch
    {
        "html" or "xml" => new MarkupPlace(IsXml: format == "xml"),
        "json" => new JsonPlace(),
        "csv" => new CsvPlace(),
        _ => new PlainPlace(),
    };

    /// <summary>The place after some text, noting where the run time must act on the way.</summary>
    public abstract Place After(string text, ISet<Checkpoint> checkpoints);

    public virtual Place AfterValue() => this;
}

/// <summary>How to write a value.</summary>
/// <param name="Escaping">A member of the runtime's <c>Escaping</c>; null where no escaping is safe.</param>
/// <param name="Fix">What to write instead, where none is.</param>
internal readonly record struct ValueRule(string? Escaping, string? Fix = null)
{
    public static readonly ValueRule Unquoted = new(null, "Put the attribute's value in quotes.");

    public static readonly ValueRule Name = new(null, "Choose between literals, as in ${on ? 'checked' : ''}, or vouch for the value with .Raw().");
}

/// <summary>A statement to run before the character at an offset in the template's text.</summary>
/// <param name="Offset">The character.</param>
/// <param name="Statement">The C#.</param>
/// <param name="WritesCharacter">The statement writes that character itself.</param>
internal readonly record struct Checkpoint(int Offset, string Statement, bool WritesCharacter);

/// <summary>Anywhere in a <c>.txt</c> template.</summary>
internal sealed record PlainPlace : Place
{
    public override bool IsBody => true;

    public override string Description => "in text";

    public override ValueRule Rule => new("None");

    public override Place After(string text, ISet<Checkpoint> checkpoints) => this;
}

/// <summary>A place in a <c>.json</c> template.</summary>
internal sealed record JsonPlace(bool InString = false, bool AfterBackslash = false) : Place
{
    public override bool IsBody => !InString;

    public override string Description => AfterBackslash ? "after a backslash" : InString ? "inside a string" : "outside any string";

    public override ValueRule Rule => AfterBackslash ? new(null, "Double the backslash.") : new(InString ? "JsonString" : "ScriptValue");

    public override Place After(string text, ISet<Checkpoint> checkpoints)
    {
        var (inString, escaped) = (InString, AfterBackslash);
        foreach (var c in text) (inString, escaped) = (inString ^ (c == '"' && !escaped), inString && !escaped && c == '\\');
        return new JsonPlace(inString, escaped);
    }
}

/// <summary>A place in a <c>.csv</c> template.</summary>
internal sealed record CsvPlace(CsvPlace.Part In = CsvPlace.Part.Start) : Place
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

    public override bool LooksBack => In is Part.Text or Part.Quoted;

    public override ValueRule Rule => new(IsBody ? "CsvField" : "CsvQuoted");

    public override string? Ending => In == Part.Value ? EndField : null;

    public override Place After(string text, ISet<Checkpoint> checkpoints)
    {
        var part = In;
        for (var i = 0; i < text.Length; i++)
        {
            var endsField = part != Part.Quoted && text[i] is ',' or ';' or '\t' or '\n';
            if (endsField && part == Part.Value) checkpoints.Add(new Checkpoint(i, EndField, WritesCharacter: false));
            part = endsField ? Part.Start : (part, text[i]) switch
            {
                (Part.Start or Part.AfterQuote, '"') => Part.Quoted,
                (Part.Quoted, '"') => Part.AfterQuote,
                (Part.Start, not ' ') => Part.Text,
                _ => part,
            };
        }

        return new CsvPlace(part);
    }

    public override Place AfterValue() => IsBody ? new CsvPlace(Part.Value) : this;
}
