using System.Text.RegularExpressions;

namespace Ludo.Compiler;

/// <summary>Says how C# writes the Groovy that templates from Play use most.</summary>
internal static class GroovyHints
{
    /// <summary>Null if the code shows none of it.</summary>
    public static string? For(string code)
    {
        if (code.Contains("?:"))
            return Hint("?:", "??");
        if (Regex.IsMatch(code, @"\sinstanceof\s"))
            return Hint("instanceof", "is");
        if (Regex.IsMatch(code, @"\bdef\s+\w+\s*="))
            return Hint("def", "var");
        if (Regex.IsMatch(code, @"\bfor\s*\(\s*\w+\s+in\s"))
            return Hint("for (x in xs)", "foreach (var x in xs)");
        return null;
    }

    private static string Hint(string groovy, string csharp) =>
        $"Templates hold C#, which writes Groovy's {groovy} as {csharp}.";
}
