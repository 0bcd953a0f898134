using System.ComponentModel.DataAnnotations;

namespace Ludo.CompilerServices;

// DataAnnotations, without Validator, which finds its attributes by reflection.
public sealed partial class Slot
{
    /// <summary>Checks a value that was read without an error, and gives it back.</summary>
    /// <param name="value">The value.</param>
    /// <param name="rules">Its attributes.</param>
    /// <param name="owner">What it is a member of.</param>
    public T Check<T>(T value, Rule[] rules, object? owner = null)
    {
        if (hasFailed)
            return value;

        if (wasLeftOut && (value is "" || rules[0].Attribute is RequiredAttribute))
        {
            Fail("validation.required");
            return value;
        }

        // An optional field that was left empty has nothing to check.
        object? given = value is "" && !IsParameter ? null : value;
        var isTypeLevel =
            owner is not null && (owner is ValueType ? owner.Equals(given) : ReferenceEquals(owner, given));
        foreach (var rule in rules)
        {
            if (rule.IsBuiltIn)
            {
                if (rule.Validate(given, errors.Binder) is not { } violation)
                    continue;
                Fail(violation.Key, violation.Arguments);
                if (rule.Attribute is RequiredAttribute)
                    break;

                continue;
            }

            var context = Context(owner ?? given ?? this, isTypeLevel ? null : step);
            if (rule.Attribute.GetValidationResult(given, context) is not { } result)
                continue;

            if (rule.Message is { } key && Messages.Contains(key))
                Fail(key);
            else if (isTypeLevel)
                Report(result);
            else
                Report(this, result.ErrorMessage);
        }

        return value;
    }

    /// <summary><c>[Compare]</c></summary>
    public void CheckSame(object? value, Slot other, object? otherValue, string? message)
    {
        if (!hasFailed && !other.hasFailed && !Equals(value, otherValue))
            Fail(message ?? "validation.equals", other.Label);
    }

    private static string CamelCase(string name) => System.Text.Json.JsonNamingPolicy.CamelCase.ConvertName(name);

    private ValidationContext Context(object instance, string? member = null) =>
        new(instance, Label.In(Messages), new RequestServices(errors.Binder.Http), null)
        {
            MemberName = member is [var first, .. var rest] ? char.ToUpperInvariant(first) + rest : null,
        };

    private void Report(ValidationResult? result)
    {
        if (result is null)
            return;
        foreach (var slot in result.MemberNames.Select(Child).DefaultIfEmpty(this))
            Report(slot, result.ErrorMessage);
    }

    // A validator's message is a key, or literal text. That may quote the visitor, so it is never read as a pattern.
    private void Report(Slot slot, string? message) =>
        errors.Add(slot, message ?? "validation.invalid", [], isLiteral: true);

    // No scope is made unless a validator asks for a service.
    private sealed class RequestServices(HttpContext http) : IServiceProvider
    {
        public object? GetService(Type serviceType) =>
            serviceType == typeof(Messages) ? Languages.MessagesOf(http) : http.RequestServices.GetService(serviceType);
    }
}
