using System.ComponentModel.DataAnnotations;
using System.Reflection;
using System.Text.Json;

namespace Ludo;

/// <summary>What a page calls the members of an enum.</summary>
internal static class EnumWords
{
    /// <summary>The members to choose from, in the order of their values.</summary>
    public static Enum[] Choices(Type type)
    {
        var values = Enum.GetValuesAsUnderlyingType(type).Cast<object>();
        var members = values.Distinct().Select(value => (Enum)Enum.ToObject(type, value));
        return [.. FlagSets.IsFlags(type) ? FlagSets.Choices(members) : members];
    }

    /// <summary>The words for a value, or for each of its flags.</summary>
    public static string Of(Enum value, Messages messages) =>
        string.Join(", ", value.ToString().Split(", ").Select(name => OfMember(value, name, messages)));

    private static string OfMember(Enum value, string name, Messages messages)
    {
        if (value.GetType().GetField(name)?.GetCustomAttribute<DisplayAttribute>()?.Name is { } display)
            return messages[display];

        var type = value.GetType().Name;
        var scope = JsonNamingPolicy.CamelCase.ConvertName(type);
        string[] keys =
        [
            $"{type}.{name}",
            $"{scope}.{name}",
            $"{scope}.{JsonNamingPolicy.CamelCase.ConvertName(name)}",
        ];
        return Array.Find(keys, messages.Contains) is { } key ? messages[key] : FieldLabel.Humanize(name);
    }
}
