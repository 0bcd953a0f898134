using System.Collections;
using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Ludo.CompilerServices;

/// <summary>A validation attribute. Each of .NET's own is given a message that can be translated.</summary>
/// <param name="attribute">The attribute.</param>
/// <param name="message">Its <c>ErrorMessage</c>, which is a key or a pattern.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Rule(ValidationAttribute attribute, string? message = null)
{
    internal ValidationAttribute Attribute { get; } = Invariant(attribute);

    internal string? Message => message;

    internal bool IsBuiltIn { get; } =
        (attribute is ILudoRule || attribute.GetType().Assembly == typeof(ValidationAttribute).Assembly)
        && attribute is not CustomValidationAttribute
        && attribute.ErrorMessageResourceType is null;

    /// <summary>What is wrong with a value, or null.</summary>
    internal Expectation? Validate(object? value, Binder binder)
    {
        var violation = Attribute switch
        {
            RequiredAttribute => Attribute.IsValid(value) && (value is string || Count(value) != 0)
                ? null
                : new Expectation("validation.required"),
            _ when value is null => null,
            ILudoRule rule => ILudoRule.CheckAll(rule, value, binder.Time),
            MinLengthAttribute rule => Length(value, rule.Length, int.MaxValue),
            MaxLengthAttribute rule => Length(value, 0, rule.Length < 0 ? int.MaxValue : rule.Length),
            LengthAttribute rule => Length(value, rule.MinimumLength, rule.MaximumLength),
            StringLengthAttribute rule => Length(value, rule.MinimumLength, rule.MaximumLength),
            RangeAttribute rule => IsInRange(rule, value)
                ? null
                : new Expectation("validation.range", Bound(rule.Minimum), Bound(rule.Maximum)),
            _ when Accepts(value) => null,
            EmailAddressAttribute => new Expectation("validation.email"),
            UrlAttribute => new Expectation("validation.url"),
            PhoneAttribute => new Expectation("validation.phone"),
            RegularExpressionAttribute rule => new Expectation("validation.match", rule.Pattern),
            AllowedValuesAttribute { Values: [true] } => new Expectation("validation.required"),
            AllowedValuesAttribute rule => new Expectation(
                "validation.choice",
                string.Join(", ", rule.Values.Select(Text))
            ),
            FileExtensionsAttribute rule => new Expectation(
                "validation.extension",
                rule.Extensions.Replace(" ", "").Replace(",", ", ")
            ),
            _ => new Expectation("validation.invalid"),
        };
        if (violation is null || message is null)
            return violation;

        // An ErrorMessage counts on the arguments that DataAnnotations gives it.
        return Attribute switch
        {
            StringLengthAttribute rule => new Expectation(message, rule.MaximumLength, rule.MinimumLength),
            LengthAttribute rule => new Expectation(message, rule.MinimumLength, rule.MaximumLength),
            _ => new Expectation(message, violation.Arguments),
        };
    }

    private static ValidationAttribute Invariant(ValidationAttribute attribute)
    {
        if (attribute is RangeAttribute range)
        {
            range.ParseLimitsInInvariantCulture = true;
            range.ConvertValueInInvariantCulture = true;
        }
        return attribute;
    }

    private static string? Text(object? value) => Convert.ToString(value, CultureInfo.InvariantCulture);

    private static object Bound(object limit) =>
        limit is string text && decimal.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : limit;

    // A browser counts a line break once against maxlength, and then sends it as two characters.
    private static long? Count(object? value) =>
        value switch
        {
            string text => text.Length - text.AsSpan().Count("\r\n"),
            ICollection items => items.Count,
            IEnumerable items => items.Cast<object>().Count(),
            _ => null,
        };

    private static Expectation? Length(object value, int min, int max)
    {
        var (count, unit) = value is Upload file
            ? (file.Length, "Bytes")
            : (Count(value), value is string ? "Size" : "Items");
        if (count < min)
            return new("validation.min" + unit, min);

        return count > max ? new("validation.max" + unit, max) : null;
    }

    // RangeAttribute itself would round 0.6 into [Range(1, 9)], and overflow on a long.
    private static bool IsInRange(RangeAttribute rule, object value)
    {
        if (value is not IConvertible number || number.GetTypeCode() is < TypeCode.SByte or > TypeCode.Decimal)
            return rule.IsValid(value);
        var given = ToDouble(number);
        var min = ToDouble(rule.Minimum);
        var max = ToDouble(rule.Maximum);
        return (rule.MinimumIsExclusive ? given > min : given >= min)
            && (rule.MaximumIsExclusive ? given < max : given <= max);

        static double ToDouble(object limit) =>
            Convert.ToDouble(limit is float or decimal ? Text(limit) : limit, CultureInfo.InvariantCulture);
    }

    private bool Accepts(object value)
    {
        try
        {
            return value switch
            {
                string text when Attribute is EmailAddressAttribute => EmailAddresses.IsValid(text),
                Upload file => Attribute.IsValid(file.FileName),
                IEnumerable items and not string => items.Cast<object?>().All(item => item is null || Accepts(item)),
                _ => Attribute.IsValid(value),
            };
        }
        catch (RegexMatchTimeoutException)
        {
            return false;
        }
    }
}
