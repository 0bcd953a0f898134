using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Ludo.Jobs;

/// <summary>A job's arguments as an operator may see them.</summary>
internal static class JobArguments
{
    private const string Mask = "********";

    /// <summary>The JSON, with the value of each name that looks like a secret's masked, at any depth.</summary>
    public static string Masked(string json, bool isIndented = false)
    {
        // Whoever shows the text escapes it, for a page or for a terminal.
        var options = new JsonWriterOptions
        {
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
            Indented = isIndented,
            NewLine = "\n",
        };
        var bytes = new ArrayBufferWriter<byte>();
        try
        {
            using var document = JsonDocument.Parse(json);
            using var writer = new Utf8JsonWriter(bytes, options);
            Write(document.RootElement, writer);
        }
        catch (Exception failure) when (failure is JsonException or InvalidOperationException or ArgumentException)
        {
            return "(not shown, as it is not valid JSON)";
        }

        return Encoding.UTF8.GetString(bytes.WrittenSpan);
    }

    private static void Write(JsonElement value, Utf8JsonWriter writer)
    {
        switch (value.ValueKind)
        {
            case JsonValueKind.Object:
                WriteObject(value, writer);
                break;
            case JsonValueKind.Array:
                writer.WriteStartArray();
                foreach (var item in value.EnumerateArray())
                    Write(item, writer);
                writer.WriteEndArray();
                break;
            default:
                value.WriteTo(writer);
                break;
        }
    }

    private static void WriteObject(JsonElement value, Utf8JsonWriter writer)
    {
        // A header or a field is often a pair, such as {"name": "Authorization", "value": "..."}.
        var isSecretPair = NamesSecret(value, "name") || NamesSecret(value, "key");
        writer.WriteStartObject();
        foreach (var property in value.EnumerateObject())
        {
            writer.WritePropertyName(property.Name);
            if (SecretNames.Contains(property.Name) || (isSecretPair && property.Name == "value"))
                writer.WriteStringValue(Mask);
            else
                Write(property.Value, writer);
        }

        writer.WriteEndObject();
    }

    private static bool NamesSecret(JsonElement pair, string property) =>
        pair.TryGetProperty(property, out var name)
        && name.ValueKind == JsonValueKind.String
        && SecretNames.Contains(name.GetString()!);
}
