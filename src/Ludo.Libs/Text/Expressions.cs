using System.Diagnostics.CodeAnalysis;
using System.Linq.Expressions;
using System.Reflection;
using DynamicExpresso;
using DynamicExpresso.Exceptions;
using Microsoft.Extensions.Configuration;

namespace Ludo.Libs;

/// <summary>Evaluates C# expressions that are known only at run time, and references to the conf.</summary>
public static class Expressions
{
    // The parser recurses, and an overflowing stack would end the process.
    private const int MaxLength = 1000;
    private const string NeedsCompiler =
        "An expression is compiled at run time, and may name any public member of its variables.";

    /// <summary>The value of an expression such as <c>total > 50 ? 0 : 4.90m</c>.</summary>
    /// <remarks>
    /// It can use its variables' public members, the simple types and <c>Math</c>, but neither reflection nor
    /// assignment.
    /// </remarks>
    /// <exception cref="FormatException">
    /// It is malformed, has more than 1,000 characters, names what it may not, or gives another type.
    /// </exception>
    [RequiresDynamicCode(NeedsCompiler), RequiresUnreferencedCode(NeedsCompiler)]
    public static T Evaluate<T>(string expression, params ReadOnlySpan<(string Name, object? Value)> variables)
    {
        if (expression.Length > MaxLength)
            throw new FormatException(
                $"An expression may have {MaxLength} characters, and this one has {expression.Length}."
            );
        var interpreter = new Interpreter(InterpreterOptions.PrimitiveTypes | InterpreterOptions.SystemKeywords)
            .Reference(typeof(Math))
            .Reference(typeof(DateOnly))
            .Reference(typeof(DateTimeOffset))
            .EnableAssignment(AssignmentOperators.None);
        foreach (var (name, value) in variables)
            interpreter.SetVariable(name, value, value?.GetType() ?? typeof(object));
        interpreter.Visitors.Add(new ReflectionGuard());

        Func<T> evaluate;
        try
        {
            var parsed = interpreter.Parse(expression);
            var isConvertible =
                typeof(T).IsAssignableFrom(parsed.ReturnType)
                || IsAllowedNumericConversion(parsed.ReturnType, typeof(T))
                || parsed.ReturnType == typeof(object);
            if (!isConvertible)
                throw new FormatException(
                    $"'{expression}' gives {parsed.ReturnType.Name}, and {typeof(T).Name} is wanted."
                );

            var converted = Expression.ConvertChecked(parsed.Expression, typeof(T));
            evaluate = Expression.Lambda<Func<T>>(converted).Compile(preferInterpretation: true);
        }
        catch (UnknownIdentifierException unknown)
        {
            var names = interpreter.Identifiers.Select(known => known.Name);
            throw new FormatException(
                $"'{expression}' names '{unknown.Identifier}', which is unknown. "
                    + Suggestions.DidYouMean(unknown.Identifier, names, "Give it as a variable."),
                unknown
            );
        }
        catch (Exception exception)
            when (exception is DynamicExpressoException or InvalidOperationException or ArgumentException)
        {
            throw new FormatException($"'{expression}' cannot be evaluated: {exception.Message}", exception);
        }

        return evaluate();
    }

    /// <summary>The setting, if a text is exactly <c>${key}</c>; any other text comes back as it is.</summary>
    /// <exception cref="LudoException">The key is not set, and there is no default.</exception>
    public static string Resolve(string text, IConfiguration config, string? defaultValue = null)
    {
        if (text is not ['$', '{', .. var key, '}'] || key.Contains('}'))
            return text;

        var value = config[key] ?? defaultValue;
        return value
            ?? throw new LudoException(
                "LUDO7030",
                $"'{text}' refers to {key}, which is not set. Set it, or give a default."
            );
    }

    // A fraction is never silently truncated to an integer.
    private static bool IsAllowedNumericConversion(Type from, Type to) =>
        IsInteger(from) ? IsInteger(to) || IsFractional(to) : IsFractional(from) && IsFractional(to);

    private static bool IsInteger(Type type) => CodeOf(type) is >= TypeCode.SByte and <= TypeCode.UInt64;

    private static bool IsFractional(Type type) => CodeOf(type) is >= TypeCode.Single and <= TypeCode.Decimal;

    private static TypeCode CodeOf(Type type) => Type.GetTypeCode(Nullable.GetUnderlyingType(type) ?? type);

    // The library's own guard lets a Type be named and passed on, and does not see members that are bound late.
    private sealed class ReflectionGuard : ExpressionVisitor
    {
        public override Expression? Visit(Expression? node)
        {
            var usesReflection =
                node is DynamicExpression
                || typeof(MemberInfo).IsAssignableFrom(node?.Type)
                || node?.Type.Namespace == "System.Reflection";
            if (usesReflection)
                throw new ReflectionNotAllowedException();

            return base.Visit(node);
        }
    }
}
