using System.Globalization;
using System.Text.Json;
using System.Text.Unicode;

namespace Ludo;

/// <summary>A value in a JSON body.</summary>
internal sealed class JsonInput(JsonElement element) : InputNode
{
    private Dictionary<string, InputNode>? members;

    public override IReadOnlyList<string> Texts =>
        field ??= element.ValueKind switch
        {
            JsonValueKind.String => [element.GetString()!],
            JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False => [element.GetRawText()],
            _ => [],
        };

    public override bool IsNull => element.ValueKind == JsonValueKind.Null;

    public override bool IsNumber => element.ValueKind == JsonValueKind.Number;

    public override bool IsStructure => element.ValueKind is JsonValueKind.Object or JsonValueKind.Array;

    public override bool IsBlank =>
        IsNull || (element.ValueKind == JsonValueKind.String && string.IsNullOrWhiteSpace(Texts[0]));

    public bool IsArray => element.ValueKind == JsonValueKind.Array;

    /// <summary>Reads a body, or refuses it with the location of its first error.</summary>
    public static JsonInput Parse(ReadOnlySpan<byte> utf8, Limit depth)
    {
        if (utf8.StartsWith("\uFEFF"u8))
            utf8 = utf8[3..];
        if (!Utf8.IsValid(utf8))
            throw new BadHttpRequestException("The body is not valid JSON: it is not UTF-8.");
        try
        {
            var reader = new Utf8JsonReader(utf8, new JsonReaderOptions { MaxDepth = (int)depth.Value + 2 });
            while (reader.Read())
            {
                depth.Check(reader.CurrentDepth);

                // Half a surrogate pair is found only when its string is read.
                if (reader.ValueIsEscaped)
                    reader.GetString();
            }

            return new JsonInput(
                JsonElement.Parse(
                    utf8,
                    new JsonDocumentOptions { MaxDepth = (int)depth.Value + 2, AllowDuplicateProperties = false }
                )
            );
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            var place = error is JsonException { LineNumber: { } line, BytePositionInLine: { } column }
                ? FormattableString.Invariant($" at line {line + 1}, column {column + 1}")
                : "";
            throw new BadHttpRequestException(
                $"The body is not valid JSON{place}: "
                    + $"{error.Message.Split([" LineNumber:", " Change the reader"], StringSplitOptions.None)[0]}"
            );
        }
    }

    public override InputNode? Member(string name)
    {
        if (members is null)
        {
            members = new(StringComparer.OrdinalIgnoreCase);
            foreach (var (key, value) in Entries())
                members.TryAdd(key, value);
        }

        return members.GetValueOrDefault(name);
    }

    public override IEnumerable<KeyValuePair<string, InputNode>> Entries() =>
        element.ValueKind switch
        {
            JsonValueKind.Object => element.EnumerateObject().Select(member => Entry(member.Name, member.Value)),
            JsonValueKind.Array => element
                .EnumerateArray()
                .Select((item, index) => Entry(index.ToString(CultureInfo.InvariantCulture), item)),
            _ => [],
        };

    public override bool IsInOrder => IsArray;

    public override IEnumerable<InputNode> Repeats() => IsStructure || IsNull ? [] : [this];

    private static KeyValuePair<string, InputNode> Entry(string key, JsonElement value) =>
        new(key, new JsonInput(value));
}
