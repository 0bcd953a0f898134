using Microsoft.CodeAnalysis.CSharp;

namespace Ludo.Cli.Generators;

/// <summary>Names the variables of generated code.</summary>
internal static class Variables
{
    // Those that actions, templates and tests have already.
    private static readonly string[] Taken =
    [
        .. "action app await back db error errors field first flash form get id lang messages n other page".Split(' '),
        .. "params q request saved second session sort typed value var".Split(' '),
    ];

    public static string For(Name name, string otherwise)
    {
        var isTaken = Taken.Contains(name.Camel) || SyntaxFacts.GetKeywordKind(name.Camel) != SyntaxKind.None;
        return isTaken ? otherwise : name.Camel;
    }

    /// <summary>A lambda's parameter. The search's words are <c>q</c>.</summary>
    public static string Letter(Name name) => name.Camel[0] == 'q' ? "x" : name.Camel[..1];
}
