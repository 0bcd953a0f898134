using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Ludo.CompilerServices;

// Agreeing with the application's JSON options. What they would write is tried first, and Ludo's own reading after it.
public sealed partial class Slot
{
    // What a converter's exception costs, in values.
    private const int RefusalCost = 20;

    private JsonRecord? jsonRecord;
    private JsonValueReader? jsonReader;

    /// <summary>
    /// How the serializer writes it; null unless it is a member or a parameter, and the body is JSON.
    /// </summary>
    internal JsonMember? JsonMember { get; init; }

    /// <summary>Whether an error calls it by its name in JSON.</summary>
    internal bool UsesJsonName { get; init; }

    private JsonNumberHandling NumberHandling => JsonMember?.NumberHandling ?? parent?.NumberHandling ?? default;

    /// <summary>Reads a value with its JSON converter if that can, or else as the compiler has written.</summary>
    /// <param name="read">The compiler's way.</param>
    /// <param name="holdsRecords">Whether the value has members that are to be validated.</param>
    /// <param name="mayConvert">False if an <c>[As]</c> says how it is written.</param>
    public T Read<T>(Func<Slot, T> read, bool holdsRecords = false, bool mayConvert = true)
    {
        if (IsKept)
            return Keep(read, holdsRecords);

        // The path and the query win over the body, but only for the members that they name.
        var sent = IsRoot ? Node?.Json : Node as JsonInput;
        if (sent is null || !mayConvert || Convert<T>(sent) is not T converted)
            return read(this);
        if (!holdsRecords)
            return converted;

        Node = Node!.WithoutJson;
        mode |= Mode.Converted;
        LayOver(converted);
        var remade = read(this);
        return hasSentMember ? remade : converted;
    }

    /// <summary>Chooses among the types of <c>[JsonDerivedType]</c>.</summary>
    /// <param name="member">The name of the discriminator.</param>
    /// <param name="names">Its values.</param>
    /// <param name="types">The type of each.</param>
    /// <param name="isAbstract">Whether one must be chosen.</param>
    /// <returns>An index; -1 for the base type; null after an error.</returns>
    public int? ChooseType(string member, string[] names, Type[] types, bool isAbstract)
    {
        var discriminator = new Slot(errors, this, member, Node?.Member(member));
        if (discriminator.Node is { IsBlank: false } sent)
        {
            if (sent.Texts is [var name, ..] && Array.IndexOf(names, name) is >= 0 and var chosen)
                return chosen;
            discriminator.Fail("validation.choice", string.Join(", ", names));
            return null;
        }

        var index = Array.IndexOf(types, current?.GetType());
        if (index >= 0 || !isAbstract)
            return index;
        discriminator.Missing("");
        return null;
    }

    private Slot MemberInJson(string name, string? jsonName, string? display)
    {
        var member = jsonRecord!.Member(name, jsonName);
        var json = Node?.Json;
        var own = member.IsExtensionData ? json?.Where(jsonRecord.IsUnknown) : json?.Member(member.Name);
        var lenient = own is null && !jsonRecord.Writes(name) ? json?.Member(name) : null;
        var fields = Node?.WithoutJson;
        var renamed = jsonName is null ? null : fields?.Member(jsonName);
        var fromFields = renamed ?? fields?.Member(name);
        var node = InputNode.Layer(fromFields, member.IsIgnored ? null : own ?? lenient);
        hasSentMember |= node is not null;

        var step = jsonName is not null && (renamed ?? own) is not null ? jsonName : name;
        var slot = new Slot(errors, this, step, node, display)
        {
            JsonMember = member,
            UsesJsonName = (fromFields ?? lenient) is null,
        };

        // An ignored member that was sent all the same stays required, so that its loss is noticed.
        if (node is null && (member.IsIgnored ? (own ?? lenient) is null : member.MayBeLeftOut))
            slot.mode |= Mode.LeftOut;
        return slot;
    }

    private object? Convert<T>(JsonInput sent)
    {
        jsonReader = errors.Json!.ReaderOf<T>(JsonMember);
        if (jsonReader.IsConverted && ReadWithConverter(sent) is { } converted)
            return converted;
        if (typeof(T) != typeof(byte[]) || !sent.IsString)
            return null;

        var reader = new Utf8JsonReader(sent.Utf8);
        reader.Read();
        return reader.TryGetBytesFromBase64(out var bytes) ? bytes : null;
    }

    private object? ReadWithConverter(JsonInput sent)
    {
        if (sent.IsStructure)
            sent.Count(() => errors.CountValues(1));
        var value = jsonReader!.Read(sent);
        if (value is null)
            errors.CountValues(RefusalCost);
        return value;
    }

    private bool TryConvertKey<TKey>(string name, out TKey key)
        where TKey : notnull
    {
        var reader = Node is JsonInput ? errors.Json!.ReaderOf<TKey>(null) : null;
        var read = reader?.ReadKey<TKey>(name);
        if (read is null && reader is { IsConverted: true })
            errors.CountValues(RefusalCost);
        key = read is null ? default! : (TKey)read;
        return read is not null;
    }

    // The serializer writes a type that parses itself as an object. Parsing it anew keeps its own checks.
    private bool TryReadAsObject<T, TFormat>(out T value)
        where TFormat : IValueFormat<T>
    {
        value = default!;
        return TFormat.ParsesItself
            && Node is JsonInput { IsObject: true } sent
            && jsonReader is { IsObject: true }
            && ReadWithConverter(sent) is T read
            && jsonReader.IsWrittenAs(read, sent)
            && TFormat.TryRead(TFormat.Write(read, stackalloc char[ValueFormats.ScratchLength]), out value);
    }

    // What the serializer writes for an enum or a number, and no form would send.
    private object? ReadJsonLiteral<T>(string text)
    {
        if (typeof(T).IsEnum)
        {
            var isNamed = Enum.TryParse(typeof(T), text, out var member) && member.ToString() != text;
            return Node!.IsNumber && isNamed ? member : null;
        }

        var isAllowed =
            Node is JsonInput
            && text is "NaN" or "Infinity" or "-Infinity"
            && NumberHandling.HasFlag(JsonNumberHandling.AllowNamedFloatingPointLiterals);
        if (!isAllowed)
            return null;

        var number = double.Parse(text, CultureInfo.InvariantCulture);
        return typeof(T) == typeof(float) ? (object)(float)number : number;
    }
}
