using System.Globalization;
using System.Text;
using System.Text.Json;

namespace Ludo;

/// <summary>
/// A value in a JSON body. It is only a slice of the body until a binder asks for its parts, so what no action reads
/// takes no memory.
/// </summary>
/// <param name="utf8">The value, which is valid JSON.</param>
/// <param name="items">The limit of the members or items of one that is looked into.</param>
internal sealed class JsonInput(ReadOnlyMemory<byte> utf8, Limit items) : InputNode
{
    private Dictionary<string, InputNode>? index;

    public override IReadOnlyList<string> Texts =>
        field ??= IsStructure || IsNull ? [] : [IsString ? StringOf(utf8.Span) : Encoding.UTF8.GetString(utf8.Span)];

    public override bool IsNull => First == 'n';

    public override bool IsNumber => First is '-' or (>= '0' and <= '9');

    public override bool IsStructure => IsObject || IsArray;

    public override bool IsBlank => IsNull || (IsString && string.IsNullOrWhiteSpace(Texts[0]));

    public override bool IsInOrder => IsArray;

    public override JsonInput Json => this;

    public override InputNode? WithoutJson => null;

    public bool IsArray => First == '[';

    public bool IsObject => First == '{';

    public bool IsString => First == '"';

    public ReadOnlySpan<byte> Utf8 => utf8.Span;

    private char First { get; } = (char)utf8.Span[0];

    /// <summary>An item by its index, or the member with that very name, or else one that differs in case.</summary>
    public override InputNode? Member(string name)
    {
        if (!IsObject && name is not [>= '0' and <= '9', ..])
            return null;
        index ??= Index();
        if (index.TryGetValue(name, out var exact))
            return exact;
        foreach (var (key, value) in index)
        {
            if (key.Equals(name, StringComparison.OrdinalIgnoreCase))
                return value;
        }

        return null;
    }

    public override IEnumerable<KeyValuePair<string, InputNode>> Entries() => IsObject ? index ??= Index() : Items();

    public override IEnumerable<InputNode> Repeats() => IsStructure || IsNull ? [] : [this];

    /// <summary>The same object, of which only some members are seen.</summary>
    public JsonInput Where(Func<string, bool> isSeen) =>
        new(utf8, items) { index = Index().Where(member => isSeen(member.Key)).ToDictionary() };

    /// <summary>Frees the index of an object that has been bound, since its slot may be kept.</summary>
    public void DropIndex() => index = null;

    /// <summary>Counts its values, and checks its arrays and objects as binding them would.</summary>
    public void Count(Action onValue)
    {
        onValue();
        if (!IsStructure)
            return;
        foreach (var part in Index().Values)
            part.Json!.Count(onValue);
    }

    private static string StringOf(ReadOnlySpan<byte> quoted)
    {
        if (!quoted.Contains((byte)'\\'))
            return Encoding.UTF8.GetString(quoted[1..^1]);
        var reader = new Utf8JsonReader(quoted);
        reader.Read();
        return reader.GetString()!;
    }

    private IEnumerable<KeyValuePair<string, InputNode>> Items() =>
        Values()
            .Select(
                (item, number) => KeyValuePair.Create(number.ToString(CultureInfo.InvariantCulture), (InputNode)item)
            );

    private IEnumerable<KeyValuePair<string, InputNode>> Members()
    {
        using var values = Values().GetEnumerator();
        while (values.MoveNext())
        {
            var name = StringOf(values.Current.Utf8);
            values.MoveNext();
            yield return new(name, values.Current);
        }
    }

    private Dictionary<string, InputNode> Index()
    {
        Dictionary<string, InputNode> parts = [];
        foreach (var (name, value) in IsObject ? Members() : Items())
        {
            if (!parts.TryAdd(name, value))
                throw JsonBody.Invalid($"an object has the key '{name[..Math.Min(name.Length, 100)]}' twice.");
            items.Check(parts.Count);
        }

        return parts;
    }

    // The items of an array, or the names and values of an object in turn.
    private IEnumerable<JsonInput> Values()
    {
        if (!IsStructure)
            yield break;
        var start = JsonScanner.NextToken(utf8.Span, 1);
        while (start < utf8.Length - 1)
        {
            var end = JsonScanner.EndOfValue(utf8.Span, start);
            yield return new(utf8[start..end], items);
            start = JsonScanner.NextToken(utf8.Span, end);
        }
    }
}
