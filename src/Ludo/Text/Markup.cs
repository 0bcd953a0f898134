namespace Ludo;

/// <summary>Text that a template writes as it is, with no escaping.</summary>
public readonly record struct Markup
{
    private readonly string? text;

    /// <summary>Vouches for a text. Never give it anything that a visitor wrote.</summary>
    public Markup(string? text) => this.text = text;

    /// <summary>Whether there is nothing to write.</summary>
    public bool IsEmpty => string.IsNullOrEmpty(text);

    /// <summary>
    /// Set when it holds values that were escaped for the body of a page in this format. Anywhere else they must be
    /// escaped anew.
    /// </summary>
    internal string? EscapedFor { get; private init; }

    /// <summary>The text.</summary>
    public override string ToString() => text ?? "";

    internal static Markup Escaped(string text, string format = "html") => new(text) { EscapedFor = format };
}
