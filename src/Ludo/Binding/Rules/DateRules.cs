using System.ComponentModel.DataAnnotations;
using System.Globalization;
using Ludo.CompilerServices;

namespace Ludo.Forms;

/// <summary>Requires a date or an instant after now. A date counts as its midnight, so today is not accepted.</summary>
/// <param name="after">A day to compare with instead, as <c>yyyy-MM-dd</c>.</param>
[AttributeUsage(AttributeTargets.Parameter | AttributeTargets.Property | AttributeTargets.Field)]
public sealed class InFutureAttribute(string? after = null) : ValidationAttribute, ILudoRule
{
    /// <summary>The day to compare with, or null for now.</summary>
    public string? After => after;

    Expectation? ILudoRule.Check(object value, TimeProvider time) =>
        DateRules.Compare(value, after, time) > 0
            ? null
            : DateRules.Violation("validation.future", "validation.after", after);

    /// <inheritdoc/>
    protected override ValidationResult? IsValid(object? value, ValidationContext validationContext) =>
        ILudoRule.Validate(this, value, validationContext);
}

/// <summary>Requires a date or an instant before now. A date counts as its midnight, so today is accepted.</summary>
/// <param name="before">A day to compare with instead, as <c>yyyy-MM-dd</c>.</param>
[AttributeUsage(AttributeTargets.Parameter | AttributeTargets.Property | AttributeTargets.Field)]
public sealed class InPastAttribute(string? before = null) : ValidationAttribute, ILudoRule
{
    /// <summary>The day to compare with, or null for now.</summary>
    public string? Before => before;

    // Now itself has passed by the time that anyone looks, also on a clock that a test has stopped.
    Expectation? ILudoRule.Check(object value, TimeProvider time) =>
        DateRules.Compare(value, before, time) is var order && (order < 0 || (order == 0 && before is null))
            ? null
            : DateRules.Violation("validation.past", "validation.before", before);

    /// <inheritdoc/>
    protected override ValidationResult? IsValid(object? value, ValidationContext validationContext) =>
        ILudoRule.Validate(this, value, validationContext);
}

/// <summary>Compares dates and instants in the request's time zone.</summary>
internal static class DateRules
{
    /// <summary>How a value compares with the start of a day, or else with now.</summary>
    public static int Compare(object value, string? day, TimeProvider time)
    {
        var reference = day is null ? time.GetUtcNow() : InstantOf(Parse(day));
        return InstantOf(value).CompareTo(reference);
    }

    public static Expectation Violation(string keyForNow, string keyForDay, string? day) =>
        day is null ? new(keyForNow) : new(keyForDay, Parse(day));

    private static DateOnly Parse(string day) => DateOnly.ParseExact(day, "yyyy-MM-dd", CultureInfo.InvariantCulture);

    private static DateTimeOffset InstantOf(object value) =>
        value switch
        {
            DateTimeOffset instant => instant,
            DateTime { Kind: not DateTimeKind.Unspecified } instant => TimeZones.InstantOf(instant),
            DateTime wallClock => TimeZones.FromWallClock(wallClock, CurrentTimeZone.Value ?? TimeZoneInfo.Utc),
            DateOnly date => InstantOf(date.ToDateTime(TimeOnly.MinValue)),
            _ => throw new InvalidOperationException(
                "[InFuture] and [InPast] are for a DateOnly, a DateTime or a DateTimeOffset, not a "
                    + $"{value.GetType().Name}."
            ),
        };
}
