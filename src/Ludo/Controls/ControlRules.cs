using System.ComponentModel.DataAnnotations;
using System.Globalization;
using Ludo.CompilerServices;

namespace Ludo;

/// <summary>What a member's type and validation attributes say of its control.</summary>
internal static class ControlRules
{
    /// <summary>The control for a member that is not a group of fields.</summary>
    public static string TypeOf(FormMember member, bool hasItems)
    {
        if (member.TakesMany)
            return member.Item?.Kind == FormMemberKind.File ? "file" : "checkbox";
        if (hasItems || (member.Kind != FormMemberKind.Boolean && member.Rule<AllowedValuesAttribute>() is not null))
            return "select";

        var dataType = member.Rule<DataTypeAttribute>()?.DataType;
        return member.Kind switch
        {
            FormMemberKind.Boolean => member.IsNullable ? "select" : "checkbox",
            FormMemberKind.Enum => "select",
            FormMemberKind.WholeNumber or FormMemberKind.Number => "number",
            FormMemberKind.Date => "date",
            FormMemberKind.Time => "time",
            FormMemberKind.DateTime => dataType == DataType.Date ? "date" : "datetime-local",
            FormMemberKind.File => "file",
            _ => dataType switch
            {
                DataType.MultilineText or DataType.Html => "textarea",
                DataType.Password => "password",
                DataType.EmailAddress => "email",
                DataType.Url or DataType.ImageUrl => "url",
                DataType.PhoneNumber => "tel",
                _ => member.Type == typeof(Uri) ? "url" : "text",
            },
        };
    }

    public static bool IsRequired(FormField field)
    {
        if (field.IsInOptional)
            return false;

        var member = field.Member!;
        if (member.Kind == FormMemberKind.Boolean && !member.IsNullable)
            return member.Rule<AllowedValuesAttribute>() is { Values: [true] };
        if (member.Rule<RequiredAttribute>() is { } required)
            return !required.AllowEmptyStrings;

        // An item that is left empty is dropped.
        return member is { Name.Length: > 0, IsNullable: false, WriteDefault: null, IsFlags: false, Item: null };
    }

    /// <summary>The attributes by which a browser checks a control of some type.</summary>
    public static IEnumerable<(string Name, string? Value)> Limits(FormMember member, string type) =>
        type switch
        {
            "number" or "range" => NumberLimits(member),
            "date" => DateLimits(member.Rule<RangeAttribute>()),
            "file" => [("accept", Extensions(member.Rule<FileExtensionsAttribute>()))],
            "text" or "textarea" or "password" or "email" or "url" or "tel" or "search" => Lengths(member),
            _ => [],
        };

    private static IEnumerable<(string, string?)> Lengths(FormMember member)
    {
        var min = member.Rule<MinLengthAttribute>()?.Length
            ?? member.Rule<LengthAttribute>()?.MinimumLength
            ?? member.Rule<StringLengthAttribute>()?.MinimumLength;
        var max = member.Rule<MaxLengthAttribute>()?.Length
            ?? member.Rule<LengthAttribute>()?.MaximumLength
            ?? member.Rule<StringLengthAttribute>()?.MaximumLength;
        return
        [
            ("minlength", min > 0 ? Text(min) : null),
            ("maxlength", max is > 0 and < int.MaxValue ? Text(max) : null),
        ];
    }

    // Steps count from the minimum, so that of a whole number must be whole.
    private static IEnumerable<(string, string?)> NumberLimits(FormMember member)
    {
        var range = member.Rule<RangeAttribute>();
        var min = Number(range?.Minimum);
        var max = Number(range?.Maximum);
        if (member.Kind != FormMemberKind.WholeNumber)
            return [("min", Text(min)), ("max", Text(max)), ("step", "any")];

        if (min is { } low)
            min = range!.MinimumIsExclusive ? decimal.Floor(low) + 1 : decimal.Ceiling(low);
        if (max is { } high)
            max = range!.MaximumIsExclusive ? decimal.Ceiling(high) - 1 : decimal.Floor(high);
        return [("min", Text(min)), ("max", Text(max)), ("step", "1")];
    }

    private static IEnumerable<(string, string?)> DateLimits(RangeAttribute? range) =>
        [("min", Day(range?.Minimum)), ("max", Day(range?.Maximum))];

    // A limit such as double.MaxValue stands for none.
    private static decimal? Number(object? limit) =>
        decimal.TryParse(Text(limit), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && Math.Abs(number) < long.MaxValue
            ? number
            : null;

    private static string? Day(object? limit) =>
        DateTime.TryParse(Text(limit), CultureInfo.InvariantCulture, out var day)
            ? day.ToString(Messages.IsoDate, CultureInfo.InvariantCulture)
            : null;

    private static string? Extensions(FileExtensionsAttribute? rule) =>
        rule is null ? null : string.Join(',', rule.Extensions.Split(',').Select(each => "." + each.Trim(' ', '.')));

    private static string? Text(object? value) =>
        value is null ? null : Convert.ToString(value, CultureInfo.InvariantCulture);
}
