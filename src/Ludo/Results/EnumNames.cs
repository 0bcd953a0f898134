using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Ludo;

/// <summary>Writes enums in JSON as names, and reads names or numbers. An enum's own converter wins.</summary>
internal sealed class EnumNames : JsonConverterFactory
{
    public override bool CanConvert(Type typeToConvert)
    {
        // .NET makes an optional enum's converter from the enum's, but not from a boxed one.
        var type = RuntimeFeature.IsDynamicCodeSupported ? typeToConvert : EnumOf(typeToConvert);
        return type.IsEnum && !type.IsDefined(typeof(JsonConverterAttribute), inherit: false);
    }

    public override JsonConverter CreateConverter(Type typeToConvert, JsonSerializerOptions options)
    {
        if (RuntimeFeature.IsDynamicCodeSupported)
            return new JsonStringEnumConverter().CreateConverter(typeToConvert, options);
        return new BoxedConverter(typeToConvert);
    }

    private static Type EnumOf(Type type) => Nullable.GetUnderlyingType(type) ?? type;

    // .NET's converter is made for each enum at run time, which a native program cannot do.
    private sealed class BoxedConverter(Type type) : JsonConverter<object>
    {
        public override bool HandleNull => true;

        public override bool CanConvert(Type typeToConvert) => typeToConvert == type;

        public override object? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            if (reader.TokenType == JsonTokenType.Null && !type.IsEnum)
                return null;
            if (reader.TokenType == JsonTokenType.Number)
                return Enum.ToObject(EnumOf(type), reader.GetInt64());
            return Enum.TryParse(EnumOf(type), reader.GetString(), ignoreCase: true, out var value)
                ? value
                : throw new JsonException();
        }

        public override void Write(Utf8JsonWriter writer, object? value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value?.ToString());

        public override object ReadAsPropertyName(
            ref Utf8JsonReader reader,
            Type typeToConvert,
            JsonSerializerOptions options
        ) => Read(ref reader, typeToConvert, options)!;

        public override void WriteAsPropertyName(Utf8JsonWriter writer, object value, JsonSerializerOptions options) =>
            writer.WritePropertyName(value.ToString()!);
    }
}
