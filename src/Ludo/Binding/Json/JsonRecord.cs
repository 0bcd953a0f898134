using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Ludo;

/// <summary>How the members of a record or a class are written as JSON.</summary>
internal sealed class JsonRecord
{
    private readonly Dictionary<string, JsonMember> byDeclaredName = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> jsonNames = new(StringComparer.OrdinalIgnoreCase);
    private readonly JsonSerializerOptions options;

    public JsonRecord(JsonTypeInfo? contract, JsonSerializerOptions options)
    {
        this.options = options;
        foreach (var property in contract?.Properties ?? [])
        {
            var declaredName = (property.AttributeProvider as MemberInfo)?.Name ?? property.Name;
            byDeclaredName.TryAdd(declaredName, Describe(property, contract!));
            jsonNames.Add(property.Name);
        }
    }

    /// <summary>Of a member that the serializer does not know, only the naming policy says anything.</summary>
    public JsonMember Member(string name, string? attributeName = null) =>
        byDeclaredName.GetValueOrDefault(name)
        ?? new JsonMember(attributeName ?? options.PropertyNamingPolicy?.ConvertName(name) ?? name)
        {
            NumberHandling = options.NumberHandling,
        };

    /// <summary>Whether the serializer writes some member under a name.</summary>
    public bool Writes(string name) => jsonNames.Contains(name);

    /// <summary>Whether no member would be bound from a name.</summary>
    public bool IsUnknown(string name) => name != "$type" && !Writes(name) && !byDeclaredName.ContainsKey(name);

    private JsonMember Describe(JsonPropertyInfo property, JsonTypeInfo owner)
    {
        var attributes = property.AttributeProvider?.GetCustomAttributes(typeof(JsonIgnoreAttribute), inherit: false);
        var condition = attributes is [JsonIgnoreAttribute own] ? own.Condition : options.DefaultIgnoreCondition;
        return new JsonMember(property.Name)
        {
            Type = property.PropertyType,
            Converter = property.CustomConverter,
            NumberHandling = property.NumberHandling ?? owner.NumberHandling ?? options.NumberHandling,
            IsIgnored = condition is JsonIgnoreCondition.Always or JsonIgnoreCondition.WhenReading,
            MayBeLeftOut =
                condition == JsonIgnoreCondition.WhenWritingDefault
                && property is { PropertyType.IsValueType: true, IsRequired: false },
            IsExtensionData = property.IsExtensionData,
        };
    }
}

/// <summary>How one member is written as JSON.</summary>
internal sealed class JsonMember(string name)
{
    public string Name => name;

    public Type? Type { get; init; }

    public JsonConverter? Converter { get; init; }

    public JsonNumberHandling NumberHandling { get; init; }

    /// <summary>Whether the serializer never reads it.</summary>
    public bool IsIgnored { get; init; }

    /// <summary>Whether the serializer writes nothing for its zero, so that its absence is no error.</summary>
    public bool MayBeLeftOut { get; init; }

    public bool IsExtensionData { get; init; }

    /// <summary>What an error calls it. A name that differs only in case is not worth a change.</summary>
    public string NameInPlaceOf(string field) => name.Equals(field, StringComparison.OrdinalIgnoreCase) ? field : name;
}
