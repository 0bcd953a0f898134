using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Ludo.Compiler;

/// <summary>Spells names and constants for generated C#.</summary>
internal static class Code
{
    public const string Services = "global::Ludo.CompilerServices.";
    public const string Container = "global::Microsoft.Extensions.DependencyInjection.";
    public const string Result = "global::Microsoft.AspNetCore.Http.IResult";
    public const string ValueTask = "global::System.Threading.Tasks.ValueTask";

    /// <summary>
    /// Starts a file that only passes the user's types and members along, whose warnings belong where they are
    /// declared.
    /// </summary>
    public static CodeWriter NewFile() =>
        new CodeWriter().Line("#nullable disable warnings").Line("#pragma warning disable");

    /// <summary>A constant of a type, as a parameter's default or an attribute's argument.</summary>
    public static string Constant(object? value, ITypeSymbol type) =>
        value switch
        {
            null => $"default({type.ToCode()})",
            string text => CodeWriter.Literal(text),
            bool flag => flag ? "true" : "false",
            char character => SymbolDisplay.FormatLiteral(character, quote: true),
            decimal number => number.ToString(CultureInfo.InvariantCulture) + "m",
            double or float when Convert.ToDouble(value, CultureInfo.InvariantCulture) is var real =>
                $"({type.ToCode()})({DoubleLiteral(real)})",
            _ => $"({type.ToCode()})({Convert.ToString(value, CultureInfo.InvariantCulture)})",
        };

    /// <summary>An attribute's argument.</summary>
    public static string Constant(TypedConstant constant) =>
        constant switch
        {
            { IsNull: true, Type: null } => "null",
            { IsNull: true } => $"default({constant.Type.ToCode()})",
            { Kind: TypedConstantKind.Array } =>
                $"new {constant.Type!.ToCode()} {{ {string.Join(", ", constant.Values.Select(Constant))} }}",
            { Value: ITypeSymbol type } => $"typeof({type.ToCode()})",
            _ => Constant(constant.Value, constant.Type!),
        };

    /// <summary>An array of strings, as an attribute's argument.</summary>
    public static string StringArray(IEnumerable<string> texts) =>
        $"new string[] {{ {string.Join(", ", texts.Select(CodeWriter.Literal))} }}";

    /// <summary>
    /// A name for the generated type that stands for a text. It is the same in every build, and differs for another
    /// text.
    /// </summary>
    public static string NameFor(string kind, string text)
    {
        var hash = text.Aggregate(14695981039346656037UL, (sum, c) => unchecked((sum ^ c) * 1099511628211UL));
        return $"{kind}_{string.Concat(text.Split(':')[^1].Where(char.IsLetterOrDigit).Take(40))}_{hash:x16}";
    }

    private static string DoubleLiteral(double value)
    {
        if (double.IsNaN(value))
            return "0d / 0";
        if (double.IsInfinity(value))
            return $"{Math.Sign(value)}d / 0";

        return value.ToString("R", CultureInfo.InvariantCulture) + "d";
    }
}
