using System.Collections;
using System.ComponentModel.DataAnnotations;
using Ludo.CompilerServices;

namespace Ludo;

/// <summary>One of Ludo's own validation attributes, whose messages can be translated.</summary>
internal interface ILudoRule
{
    /// <summary>What is wrong with one value, or null.</summary>
    Expectation? Check(object value, TimeProvider time);

    /// <summary>What is wrong with a value, or with the first bad item of a list.</summary>
    static Expectation? CheckAll(ILudoRule rule, object? value, TimeProvider time) =>
        value switch
        {
            null => null,
            IDictionary entries => CheckAll(rule, entries.Values, time),
            IEnumerable items and not string => items
                .Cast<object?>()
                .Select(item => CheckAll(rule, item, time))
                .FirstOrDefault(violation => violation is not null),
            _ => rule.Check(value, time),
        };

    /// <summary>The result for .NET's own <see cref="Validator"/>.</summary>
    static ValidationResult? Validate<TRule>(TRule rule, object? value, ValidationContext? context)
        where TRule : ValidationAttribute, ILudoRule
    {
        var time = context?.GetService(typeof(TimeProvider)) as TimeProvider ?? TimeProvider.System;
        if (CheckAll(rule, value, time) is null)
            return ValidationResult.Success;

        string[] members = context?.MemberName is { } member ? [member] : [];
        return new ValidationResult(rule.FormatErrorMessage(context?.DisplayName ?? ""), members);
    }
}
