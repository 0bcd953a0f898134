using Microsoft.CodeAnalysis;

namespace Ludo.Compiler;

/// <summary>The diagnostics about a template. Each has a row in docs/diagnostics/templates.md.</summary>
internal static class TemplateDiagnostics
{
    public static readonly DiagnosticDescriptor UnclosedDelimiter = DiagnosticInfo.Define(
        "LUDO2001",
        "Unclosed delimiter"
    );
    public static readonly DiagnosticDescriptor UnclosedTag = DiagnosticInfo.Define("LUDO2002", "Unclosed tag");
    public static readonly DiagnosticDescriptor UnmatchedClose = DiagnosticInfo.Define(
        "LUDO2003",
        "Closing tag without its opening"
    );
    public static readonly DiagnosticDescriptor BadCode = DiagnosticInfo.Define("LUDO2004", "Not valid C#");
    public static readonly DiagnosticDescriptor BadDeclaration = DiagnosticInfo.Define(
        "LUDO2005",
        "Bad #{params}, #{using} or #{inject}"
    );
    public static readonly DiagnosticDescriptor OverLimit = DiagnosticInfo.Define(
        "LUDO2006",
        "Nested too deeply, or too long"
    );
    public static readonly DiagnosticDescriptor UnknownTag = DiagnosticInfo.Define("LUDO2010", "Unknown tag");
    public static readonly DiagnosticDescriptor UnknownTemplate = DiagnosticInfo.Define("LUDO2011", "Unknown template");
    public static readonly DiagnosticDescriptor BadArgument = DiagnosticInfo.Define(
        "LUDO2012",
        "Unknown or unsuitable argument"
    );
    public static readonly DiagnosticDescriptor MissingArgument = DiagnosticInfo.Define("LUDO2013", "Missing argument");
    public static readonly DiagnosticDescriptor MisplacedTag = DiagnosticInfo.Define(
        "LUDO2014",
        "Tag or body in the wrong place"
    );
    public static readonly DiagnosticDescriptor Cycle = DiagnosticInfo.Define(
        "LUDO2015",
        "Templates extend or include each other"
    );
    public static readonly DiagnosticDescriptor NameInUse = DiagnosticInfo.Define(
        "LUDO2016",
        "Variable name already in use"
    );
    public static readonly DiagnosticDescriptor UnknownAction = DiagnosticInfo.Define(
        "LUDO2020",
        "Link to an unknown action"
    );
    public static readonly DiagnosticDescriptor UnknownFile = DiagnosticInfo.Define(
        "LUDO2021",
        "Link to an unknown file"
    );
    public static readonly DiagnosticDescriptor UnknownMessage = DiagnosticInfo.Define(
        "LUDO2023",
        "No messages file has this key",
        DiagnosticSeverity.Warning
    );
    public static readonly DiagnosticDescriptor UnquotedAttribute = DiagnosticInfo.Define(
        "LUDO2030",
        "Value in an unquoted attribute"
    );
    public static readonly DiagnosticDescriptor UnsafeContext = DiagnosticInfo.Define(
        "LUDO2031",
        "Value where no escaping is safe"
    );
    public static readonly DiagnosticDescriptor AmbiguousContext = DiagnosticInfo.Define(
        "LUDO2032",
        "Branches end in different places"
    );
    public static readonly DiagnosticDescriptor UnfinishedMarkup = DiagnosticInfo.Define(
        "LUDO2033",
        "Template or body ends inside a construct"
    );
    public static readonly DiagnosticDescriptor NameClash = DiagnosticInfo.Define(
        "LUDO2040",
        "Two templates with one name"
    );
    public static readonly DiagnosticDescriptor FormatsDisagree = DiagnosticInfo.Define(
        "LUDO2041",
        "The formats of a view take different parameters"
    );
    public static readonly DiagnosticDescriptor BadErrorPage = DiagnosticInfo.Define(
        "LUDO2042",
        "An error page takes the wrong parameters"
    );
    public static readonly DiagnosticDescriptor NotATemplate = DiagnosticInfo.Define(
        "LUDO2043",
        "Not a template format",
        DiagnosticSeverity.Warning
    );
    public static readonly DiagnosticDescriptor NotUnicode = DiagnosticInfo.Define(
        "LUDO2044",
        "The template is not in UTF-8",
        DiagnosticSeverity.Warning
    );
    public static readonly DiagnosticDescriptor JavaScriptValue = DiagnosticInfo.Define(
        "LUDO2046",
        "A JavaScript variable in ${...}"
    );
    public static readonly DiagnosticDescriptor BadOverride = DiagnosticInfo.Define(
        "LUDO2050",
        "An override declares a parameter that the original lacks"
    );
    public static readonly DiagnosticDescriptor BadApplicationLayout = DiagnosticInfo.Define(
        "LUDO2051",
        "A module cannot use the application's layout"
    );
    public static readonly DiagnosticDescriptor NotAnOverride = DiagnosticInfo.Define(
        "LUDO2052",
        "The template does not replace the module's",
        DiagnosticSeverity.Info
    );
    public static readonly DiagnosticDescriptor LateSet = DiagnosticInfo.Define(
        "LUDO2053",
        "An override sets a value too late for the layout",
        DiagnosticSeverity.Warning
    );
    public static readonly DiagnosticDescriptor DidYouMean = DiagnosticInfo.Define(
        "LUDO2099",
        "A similar name exists",
        DiagnosticSeverity.Info
    );
}
