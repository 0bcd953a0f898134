using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Ludo;

/// <summary>What the application's JSON options say about the types that are bound.</summary>
internal sealed class JsonBinding(JsonSerializerOptions options)
{
    private readonly ConcurrentDictionary<Type, JsonRecord> records = new();
    private readonly ConcurrentDictionary<(Type, JsonMember?), JsonValueReader> readers = new();

    public JsonSerializerOptions Options => options;

    public JsonRecord RecordOf(Type type) =>
        records.GetOrAdd(type, static (type, self) => new JsonRecord(self.ContractOf(type), self.Options), this);

    /// <summary>The reader of a type, or that of a member which has its own converter.</summary>
    public JsonValueReader ReaderOf<T>(JsonMember? member) =>
        readers.GetOrAdd(
            (typeof(T), member?.Converter is null ? null : member),
            static (key, self) => JsonValueReader.For<T>(self, key.Item2?.Converter),
            this
        );

    /// <summary>Null for a type that the serializer does not know, as under Native AOT, or cannot handle.</summary>
    public JsonTypeInfo? ContractOf(Type type)
    {
        try
        {
            return options.TryGetTypeInfo(type, out var contract) ? contract : null;
        }
        catch (Exception unusable) when (unusable is InvalidOperationException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>A field's name, such as <c>lines[0].unitPrice</c>, as the JSON of a type spells it.</summary>
    public string Translate(Type root, string field)
    {
        var name = "";
        var type = (Type?)root;
        foreach (var step in FieldPath.Split(field))
        {
            type = type is null ? null : Nullable.GetUnderlyingType(type) ?? type;
            var contract = type is null ? null : ContractOf(type);
            var isItem = contract is null ? step is [>= '0' and <= '9', ..] : contract.ElementType is not null;
            var member = isItem ? null : RecordOf(type ?? typeof(object)).Member(step);
            name = FieldPath.Join(name, member?.NameInPlaceOf(step) ?? step, isMember: !isItem);
            type = isItem ? contract?.ElementType : member!.Type;
        }

        return name;
    }
}
