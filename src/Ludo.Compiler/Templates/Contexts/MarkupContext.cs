using System.Net;

namespace Ludo.Compiler;

/// <summary>
/// A context in HTML or XML. It follows the states of the HTML tokeniser that decide how a value must be escaped.
/// </summary>
internal sealed record MarkupContext(bool IsXml) : OutputContext
{
    // No name or scheme that matters is longer, and a bound keeps the reading linear.
    private const int MaxWord = 32;

    private Zone zone;
    private Content content;
    private string element = "";
    private string word = "";
    private char quote;
    private ScriptState script;
    private Directive directive;

    // The open square brackets of a filter in hx-trigger.
    private int filterDepth;

    private enum Zone
    {
        Text,
        TagOpen,
        TagName,
        BeforeName,
        Name,
        AfterName,
        BeforeValue,
        Unquoted,
        Quoted,
        RawText,
        Comment,
        Declaration,
        CData,
    }

    // The language inside an attribute or a raw-text element.
    private enum Content
    {
        Plain,
        Script,
        Style,
        UrlStart,
        UrlStartWithValue,
        ScriptUrl,
        Document,
        ScriptType,
        Triggers,
    }

    // What a library expects of its attribute. Once an object has started, the rest is an expression.
    private enum Directive
    {
        None,
        Expression,
        Object,
        Name,
    }

    public override bool IsBody => zone == Zone.Text;

    public override bool NeedsLookbehind => content is Content.UrlStart or Content.UrlStartWithValue;

    public override bool IsTemplateLiteral => script.IsTemplateLiteral;

    public override bool IsDirective => directive != Directive.None;

    public override string Description =>
        (zone, content) switch
        {
            (Zone.Text, _) => "in the text",
            (Zone.TagOpen or Zone.TagName, _) => "in the name of an element",
            (Zone.BeforeName or Zone.Name or Zone.AfterName, _) => "among the attribute names of an element",
            (Zone.BeforeValue or Zone.Unquoted, _) => "in an attribute that has no quotes",
            (_, Content.Script) when script.IsAfterBackslash => "after a backslash in a script",
            (_, Content.Script) => script.IsString ? "inside a string in a script" : "inside a script",
            (_, Content.Style) => "inside a style",
            (_, Content.ScriptUrl) => "inside a javascript: URL",
            (_, Content.Document) => "inside srcdoc, which is a page of its own",
            (Zone.Quoted, _) => "inside an attribute",
            (Zone.RawText, _) => $"inside <{element}>",
            (Zone.CData, _) => "inside CDATA",
            _ => "inside a comment",
        };

    public override ValueRule Rule =>
        (zone, content) switch
        {
            (Zone.TagOpen or Zone.TagName or Zone.BeforeName or Zone.Name or Zone.AfterName, _) => ValueRule.Name,
            (Zone.BeforeValue or Zone.Unquoted, _) => ValueRule.Unquoted,
            (_, Content.Script) when script.IsAfterBackslash => new(null, "Double the backslash."),
            (_, Content.Script) when script.IsString => new("ScriptString"),
            (_, Content.Script) => new(script.IsCode ? CodeEscaping : "ScriptPattern"),
            (_, Content.Style) => new("Css"),
            (_, Content.UrlStart or Content.UrlStartWithValue) => new("UrlStart"),
            (_, Content.ScriptUrl) => new(null, "Move the code to an onclick attribute."),
            (_, Content.Document) => new(null, "Give the frame a src that leads to an action."),
            (Zone.Quoted or Zone.Declaration, _) => new(IsXml ? "XmlAttribute" : "Attribute"),
            (Zone.Comment, _) => new("Comment"),
            (Zone.CData, _) => new("CData"),
            _ => new(IsXml ? "Xml" : "Html"),
        };

    private string CodeEscaping =>
        directive switch
        {
            Directive.None => zone == Zone.Quoted ? "HandlerValue" : "ScriptValue",
            Directive.Object => "HandlerObject",
            _ => directive == Directive.Name || script.IsInName ? "HandlerName" : "HandlerValue",
        };

    public override OutputContext After(string text, ISet<Checkpoint> checkpoints)
    {
        var next = this with { };
        for (var i = 0; i < text.Length; )
            i += next.Read(text, i, checkpoints);
        return next;
    }

    public override OutputContext AfterValue()
    {
        var next = this with { };
        next.zone = zone switch
        {
            Zone.TagOpen => Zone.TagName,
            Zone.BeforeName => Zone.Name,
            Zone.BeforeValue => Zone.Unquoted,
            _ => zone,
        };
        if (content == Content.Script)
            next.script.ReadValue();
        if (directive == Directive.Object)
            next.directive = Directive.Expression;
        if (content == Content.UrlStart)
            next.content = Content.UrlStartWithValue;
        return next;
    }

    private static bool Has(string text, int i, string part) =>
        string.Compare(text, i, part, 0, part.Length, StringComparison.OrdinalIgnoreCase) == 0;

    private static bool IsSpace(char c) => c is ' ' or '\t' or '\n' or '\f' or '\r';

    private static string Extend(string name, char c) => name.Length < MaxWord ? name + char.ToLowerInvariant(c) : name;

    private static Directive DirectiveOf(string attribute)
    {
        if (LibraryAttributes.IsHandler(attribute) || !LibraryAttributes.IsExpression(attribute))
            return Directive.None;
        if (LibraryAttributes.TakesObject(attribute))
            return Directive.Object;
        return LibraryAttributes.TakesName(attribute) ? Directive.Name : Directive.Expression;
    }

    // Each reader gives the number of characters that it took: none when the new zone must read the same one again.
    private int Read(string text, int i, ISet<Checkpoint> checkpoints)
    {
        var c = text[i];
        switch (zone)
        {
            case Zone.Text when c != '<':
                return 1;
            case Zone.Text when Has(text, i, "<!--"):
                // "<!-->" is a whole comment, so its dashes are read again.
                return Enter(Zone.Comment, 2);
            case Zone.Text when IsXml && Has(text, i, "<![CDATA["):
                return Enter(Zone.CData, 9);
            case Zone.Text:
                return Enter(Zone.TagOpen, 1);
            case Zone.TagOpen when c is '!' or '?':
                return Enter(Zone.Declaration, 1);
            case Zone.TagOpen:
                element = c == '/' ? "/" : "";
                var startsName = c is '/' or (>= 'a' and <= 'z') or (>= 'A' and <= 'Z') || IsXml;
                return Enter(startsName ? Zone.TagName : Zone.Text, c == '/' ? 1 : 0);
            case Zone.Comment when Has(text, i, "-->"):
                return Enter(Zone.Text, 3);
            case Zone.Comment:
                return Has(text, i, "--!>") ? Enter(Zone.Text, 4) : 1;
            case Zone.CData:
                return Has(text, i, "]]>") ? Enter(Zone.Text, 3) : 1;
            case Zone.Declaration:
                return c == '>' ? Enter(Zone.Text, 1) : 1;
            case Zone.RawText when c == '<' && EndsElement(text, i):
                element = "";
                content = Content.Plain;
                script = default;
                return Enter(Zone.TagOpen, 1);
            case Zone.RawText:
                if (content == Content.Script)
                    script.Read(c);
                return 1;
            case Zone.Quoted:
                return c == quote ? EndAttribute(1) : ReadAttribute(text, i, checkpoints);
            case Zone.Unquoted:
                return IsSpace(c) || c == '>' ? EndAttribute(0) : ReadAttribute(text, i, checkpoints);
            default:
                return c == '>' ? EndTag(isEmpty: i > 0 && text[i - 1] == '/') : ReadInTag(c);
        }
    }

    private int ReadInTag(char c)
    {
        switch (zone)
        {
            case Zone.BeforeValue when IsSpace(c):
                return 1;
            case Zone.BeforeValue:
                directive = IsXml ? Directive.None : DirectiveOf(word);
                content = directive == Directive.None ? ContentOf(word) : Content.Script;
                word = "";
                quote = c is '"' or '\'' ? c : default;
                return quote == default ? Enter(Zone.Unquoted, 0) : Enter(Zone.Quoted, 1);
            case Zone.Name or Zone.AfterName when c == '=':
                return Enter(Zone.BeforeValue, 1);
            case Zone.Name or Zone.AfterName when IsSpace(c):
                return Enter(Zone.AfterName, 1);
            case var _ when IsSpace(c) || c == '/':
                word = "";
                return Enter(Zone.BeforeName, 1);
            case Zone.TagName:
                element = Extend(element, c);
                return 1;
            default:
                word = Extend(zone == Zone.Name ? word : "", c);
                return Enter(Zone.Name, 1);
        }
    }

    private Content ContentOf(string attribute) =>
        attribute switch
        {
            _ when IsXml => Content.Plain,
            "style" => Content.Style,
            "srcdoc" => Content.Document,
            "type" when element == "script" => Content.ScriptType,
            "to" or "from" or "values" when element is "set" or "animate" => Content.UrlStart,
            ['o', 'n', _, ..] => Content.Script,
            _ when LibraryAttributes.IsHandler(attribute) => Content.Script,
            _ when LibraryAttributes.HasFilters(attribute) => Content.Triggers,
            _ => UrlAttributes.Contains(attribute) ? Content.UrlStart : Content.Plain,
        };

    private int ReadAttribute(string text, int i, ISet<Checkpoint> checkpoints)
    {
        var c = text[i];
        var length = 1;
        if (
            c == '&'
            && content == Content.Script
            && text.IndexOf(';', i, Math.Min(10, text.Length - i)) is > 0 and var end
            && WebUtility.HtmlDecode(text.Substring(i, end + 1 - i)) is [var decoded]
        )
        {
            c = decoded;
            length = end + 1 - i;
        }

        if (content == Content.Triggers || filterDepth > 0)
        {
            ReadTriggers(c);
        }
        else if (content == Content.Script)
        {
            script.Read(c);
            if (directive == Directive.Object && !IsSpace(c))
                directive = Directive.Expression;
        }
        else if (NeedsLookbehind && c is ':' or '/' or '?' or '#')
        {
            if (c == ':' && content == Content.UrlStartWithValue)
                checkpoints.Add(new Checkpoint(i, "__page.Output.EndScheme();", WritesCharacter: true));
            content = c == ':' && word is "javascript" or "vbscript" ? Content.ScriptUrl : Content.Plain;
            word = "";
        }
        else if (content is Content.UrlStart or Content.ScriptType && !IsSpace(c))
        {
            word = Extend(word, c);
        }

        return length;
    }

    private void ReadTriggers(char c)
    {
        if (script.IsCode && c == '[')
            filterDepth++;
        if (script.IsCode && c == ']' && filterDepth > 0)
            filterDepth--;
        if (filterDepth > 0)
            script.Read(c);
        else
            script = default;
        content = filterDepth > 0 ? Content.Script : Content.Triggers;
        directive = filterDepth > 0 ? Directive.Expression : Directive.None;
    }

    private int EndAttribute(int length)
    {
        directive = Directive.None;
        filterDepth = 0;

        // A script of such a type is not run: it holds HTML for a library in the browser.
        if (content == Content.ScriptType && (word.Contains("html") || word.Contains("template")))
            element = "script with html";
        content = Content.Plain;
        word = "";
        quote = default;
        script = default;
        return Enter(Zone.BeforeName, length);
    }

    private int EndTag(bool isEmpty)
    {
        // An empty <title/> is SVG's, which has no raw text.
        var isRaw =
            !IsXml
            && (element is "script" or "script with html" or "style" or "textarea" || (element == "title" && !isEmpty));
        content = element switch
        {
            _ when !isRaw => Content.Plain,
            "script" => Content.Script,
            "style" => Content.Style,
            _ => Content.Plain,
        };
        element = isRaw ? element.Split(' ')[0] : "";
        word = "";
        return Enter(isRaw ? Zone.RawText : Zone.Text, 1);
    }

    private bool EndsElement(string text, int i)
    {
        var after = i + 2 + element.Length;
        return Has(text, i, "</")
            && Has(text, i + 2, element)
            && (after == text.Length || IsSpace(text[after]) || text[after] is '/' or '>');
    }

    private int Enter(Zone next, int length)
    {
        zone = next;
        return length;
    }
}
