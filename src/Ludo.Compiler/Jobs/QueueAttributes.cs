using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;

namespace Ludo.Compiler;

/// <summary>Checks <c>[Queued]</c> and <c>[FormerName]</c>, which the runtime reads from the class.</summary>
internal static class QueueAttributes
{
    private static readonly DiagnosticDescriptor BadOption = DiagnosticInfo.Define(
        "LUDO7004",
        "Bad option of a queued job"
    );

    private static readonly Regex QueueName = new(@"\A[a-z0-9_-]{1,64}\z");

    public static bool Includes(AttributeData attribute) =>
        attribute.AttributeClass!.Name is "QueuedAttribute" or "FormerNameAttribute";

    public static DiagnosticInfo? Check(INamedTypeSymbol type, AttributeData attribute)
    {
        var error = type.DerivesFrom("Ludo.Jobs.Job")
            ? attribute
                .NamedArguments.Select(option => ErrorOf(option.Key, option.Value))
                .FirstOrDefault(found => found is not null)
            : $"Only a job can be queued. Declare it as 'public sealed record {type.Name} : Job'.";
        if (error is null)
            return null;
        return new DiagnosticInfo(
            BadOption,
            SourceSpan.Of(attribute.ApplicationSyntaxReference?.GetSyntax().GetLocation()),
            error
        );
    }

    private static string? ErrorOf(string option, TypedConstant constant)
    {
        if (constant.Kind == TypedConstantKind.Array)
        {
            var types = constant.IsNull ? [] : constant.Values.Select(item => item.Value).OfType<INamedTypeSymbol>();
            var wrong = types.FirstOrDefault(type => !type.AndBases().Any(each => each.Is("System.Exception")));
            return wrong is null ? null : $"{wrong.Name} is not an exception, so it cannot be in DoNotRetry.";
        }

        return (option, constant.Value) switch
        {
            ("Queue", string name) when !QueueName.IsMatch(name) =>
                $"'{name}' cannot name a queue. Write 1 to 64 lower-case letters, digits, _ and -.",
            ("Retries", < 0) => "Retries cannot be negative. Write 0 for a job that is tried once.",
            ("Timeout", "never") => null,
            ("Timeout", string text) when DurationText.Parse(text) == TimeSpan.Zero =>
                "A Timeout of zero would let no job run. Write one such as '5mn', or 'never'.",
            ("Timeout" or "RetryAfter" or "MaxRetryAfter", string text) when DurationText.Parse(text) is null =>
                DurationText.Explain(text),
            _ => null,
        };
    }
}
