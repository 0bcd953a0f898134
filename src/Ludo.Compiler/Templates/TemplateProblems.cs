using Microsoft.CodeAnalysis;

namespace Ludo.Compiler;

/// <summary>The kinds of mistake in a template. Each has a row in docs/diagnostics/templates.md.</summary>
internal static class TemplateProblems
{
    public static readonly DiagnosticDescriptor UnclosedDelimiter = Problem.Define("LUDO2001", "Unclosed delimiter");
    public static readonly DiagnosticDescriptor UnclosedTag = Problem.Define("LUDO2002", "Unclosed tag");
    public static readonly DiagnosticDescriptor StrayClose = Problem.Define("LUDO2003", "Closing tag without its opening");
    public static readonly DiagnosticDescriptor BadCode = Problem.Define("LUDO2004", "Not valid C#");
    public static readonly DiagnosticDescriptor BadDeclaration = Problem.Define("LUDO2005", "Bad #{params} or #{using}");
    public static readonly DiagnosticDescriptor OverLimit = Problem.Define("LUDO2006", "Nested too deeply, or too long");
    public static readonly DiagnosticDescriptor UnknownTag = Problem.Define("LUDO2010", "Unknown tag");
    public static readonly DiagnosticDescriptor UnknownTemplate = Problem.Define("LUDO2011", "Unknown template");
    public static readonly DiagnosticDescriptor BadArgument = Problem.Define("LUDO2012", "Unknown or unsuitable argument");
    public static readonly DiagnosticDescriptor MissingArgument = Problem.Define("LUDO2013", "Missing argument");
    public static readonly DiagnosticDescriptor MisplacedTag = Problem.Define("LUDO2014", "Tag or body in the wrong place");
    public static readonly DiagnosticDescriptor Cycle = Problem.Define("LUDO2015", "Templates extend or include each other");
    public static readonly DiagnosticDescriptor NameInUse = Problem.Define("LUDO2016", "Variable name already in use");
    public static readonly DiagnosticDescriptor UnknownAction = Problem.Define("LUDO2020", "Link to an unknown action");
    public static readonly DiagnosticDescriptor UnknownFile = Problem.Define("LUDO2021", "Link to an unknown file");
    public static readonly DiagnosticDescriptor UnknownMessage = Problem.Define("LUDO2023", "No messages file has this key", DiagnosticSeverity.Warning);
    public static readonly DiagnosticDescriptor UnquotedAttribute = Problem.Define("LUDO2030", "Value in an unquoted attribute");
    public static readonly DiagnosticDescriptor UnsafePlace = Problem.Define("LUDO2031", "Value where no escaping is safe");
    public static readonly DiagnosticDescriptor UncertainPlace = Problem.Define("LUDO2032", "Branches end in different places");
    public static readonly DiagnosticDescriptor UnfinishedMarkup = Problem.Define("LUDO2033", "Template or body ends inside a construct");
    public static readonly DiagnosticDescriptor NameClash = Problem.Define("LUDO2040", "Two templates with one name");
    public static readonly DiagnosticDescriptor FormatsDisagree = Problem.Define("LUDO2041", "The formats of a view take different parameters");
    public static readonly DiagnosticDescriptor BadErrorPage = Problem.Define("LUDO2042", "An error page takes the wrong parameters");
    public static readonly DiagnosticDescriptor NotATemplate = Problem.Define("LUDO2043", "Not a template format", DiagnosticSeverity.Warning);
    public static readonly DiagnosticDescriptor NotUnicode = Problem.Define("LUDO2044", "The template is not in UTF-8", DiagnosticSeverity.Warning);
    public static readonly DiagnosticDescriptor JavaScriptValue =
        Problem.Define("LUDO2046", "A JavaScript variable in ${...}");
    public static readonly DiagnosticDescriptor DidYouMean = Problem.Define("LUDO2099", "A near name exists", DiagnosticSeverity.Info);
}
