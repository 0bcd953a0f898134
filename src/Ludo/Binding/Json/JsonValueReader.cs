using System.Diagnostics.CodeAnalysis;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Ludo;

/// <summary>Reads the values of one type with the converter that writes them.</summary>
internal sealed class JsonValueReader
{
    private readonly JsonTypeInfo? contract;
    private readonly Type type;

    private JsonValueReader(Type type, JsonTypeInfo? contract, bool hasOwnConverter)
    {
        this.type = type;
        this.contract = contract;
        EnumNames = type.IsEnum && contract is not null ? [.. EnumValues().Select(TextOf).OfType<string>()] : [];
        IsConverted =
            hasOwnConverter
            || EnumNames.Length > 0
            || type == typeof(JsonElement)
            || type.IsAssignableTo(typeof(JsonNode));
    }

    /// <summary>Whether Ludo's own reading cannot know how its values are written.</summary>
    public bool IsConverted { get; }

    /// <summary>The names of an enum that is written as text.</summary>
    public string[] EnumNames { get; }

    /// <summary>Whether the serializer writes its values member by member.</summary>
    public bool IsObject => contract?.Kind == JsonTypeInfoKind.Object;

    private Dictionary<string, object>? EnumKeys { get; set; }

    public static JsonValueReader For<T>(JsonBinding json, JsonConverter? ofMember)
    {
        var type = Nullable.GetUnderlyingType(typeof(T)) ?? typeof(T);
        if (ofMember is JsonConverterFactory factory)
            ofMember = factory.CanConvert(typeof(T)) ? factory.CreateConverter(typeof(T), json.Options) : null;
        if (ofMember is not null)
            return new(type, JsonMetadataServices.CreateValueInfo<T>(json.Options, ofMember), hasOwnConverter: true);

        var contract = json.ContractOf(typeof(T));
        if (!HasOwnConverter(contract))
            contract = json.ContractOf(type);
        return new(type, contract, HasOwnConverter(contract));
    }

    /// <summary>Null if the converter refuses the value, or can only write.</summary>
    public object? Read(JsonInput value) =>
        Attempt(() => contract is null ? null : JsonSerializer.Deserialize(value.Utf8, contract)) is { } read
        && IsNamed(read)
            ? read
            : null;

    /// <summary>Whether a value is written as some JSON, which shows that reading that has lost nothing.</summary>
    public bool IsWrittenAs(object value, JsonInput json) =>
        Attempt(() => JsonElement.DeepEquals(Write(value), JsonElement.Parse(json.Utf8))) is true;

    /// <summary>Reads a dictionary's key. Null if it is none that the converter writes.</summary>
    public object? ReadKey<T>(string name)
        where T : notnull
    {
        if (contract?.Converter is not JsonConverter<T> converter)
            return null;

        // The serializer does not undo the naming policy of keys.
        if (type.IsEnum)
        {
            EnumKeys ??= EnumValues().DistinctBy(KeyOf).ToDictionary(KeyOf);
            if (EnumKeys.TryGetValue(name, out var member))
                return member;
        }

        return IsConverted && Attempt(Convert) is { } key && IsNamed(key) ? key : null;

        object Convert()
        {
            var reader = new Utf8JsonReader(Encoding.UTF8.GetBytes($"{{\"{JsonEncodedText.Encode(name)}\":0}}"));
            reader.Read();
            reader.Read();
            return converter.ReadAsPropertyName(ref reader, type, contract.Options);
        }

        string KeyOf(object value) => Attempt(() => WriteKey(converter, (T)value)) as string ?? $"{value}";
    }

    private static bool HasOwnConverter(JsonTypeInfo? contract) =>
        contract is not null && contract.Converter.GetType().Assembly != typeof(JsonSerializer).Assembly;

    [SuppressMessage("Design", "CA1031", Justification = "A converter may refuse a value with any exception.")]
    private static object? Attempt(Func<object?> convert)
    {
        try
        {
            return convert();
        }
        catch (Exception refusal) when (refusal is not OutOfMemoryException)
        {
            return null;
        }
    }

    // The serializer takes any number for an enum.
    private static bool IsNamed(object value) =>
        value is not Enum
        || value.ToString() is not ['-' or (>= '0' and <= '9'), ..]
        || (value.ToString() == "0" && FlagSets.IsFlags(value.GetType()));

    private IEnumerable<object> EnumValues() =>
        Enum.GetValuesAsUnderlyingType(type).Cast<object>().Distinct().Select(number => Enum.ToObject(type, number));

    private JsonElement Write(object value) => JsonSerializer.SerializeToElement(value, contract!);

    private string? TextOf(object value) =>
        Attempt(() => Write(value)) is JsonElement { ValueKind: JsonValueKind.String } text ? text.GetString() : null;

    private string WriteKey<T>(JsonConverter<T> converter, T key)
        where T : notnull
    {
        using var written = new MemoryStream();
        using (var writer = new Utf8JsonWriter(written))
        {
            writer.WriteStartObject();
            converter.WriteAsPropertyName(writer, key, contract!.Options);
            writer.WriteNullValue();
            writer.WriteEndObject();
        }

        return JsonElement.Parse(written.ToArray()).EnumerateObject().First().Name;
    }
}
