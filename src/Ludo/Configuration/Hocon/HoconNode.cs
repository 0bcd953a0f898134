namespace Ludo;

/// <summary>A HOCON value. References, concatenations and layers stand in until every file has been read.</summary>
internal abstract class HoconNode(ConfLocation at)
{
    public ConfLocation At => at;
}

/// <summary>A string, number or boolean, or with no text, <c>null</c>.</summary>
internal sealed class HoconText(string? text, ConfLocation at) : HoconNode(at)
{
    public string? Text => text;

    /// <summary>The space between two values, which counts only between texts.</summary>
    public bool IsGap { get; init; }
}

internal sealed class HoconList(List<HoconNode> items, ConfLocation at) : HoconNode(at)
{
    public List<HoconNode> Items => items;
}

internal sealed class HoconObject(ConfLocation at) : HoconNode(at)
{
    public OrderedDictionary<string, (ConfLocation KeyAt, HoconNode Value)> Fields { get; } =
        new(StringComparer.Ordinal);

    /// <summary>Sets a field while parsing, when no value is shared yet and so each can be changed in place.</summary>
    public void Assign(string name, ConfLocation keyAt, HoconNode value)
    {
        switch (Fields.GetValueOrDefault(name).Value, value)
        {
            case (HoconObject older, HoconObject newer):
                older.Merge(newer);
                break;
            case (null, _) or (_, HoconText or HoconList):
                Fields[name] = (keyAt, value);
                break;
            case (HoconLayers older, _):
                older.Layers.Add(value);
                break;
            case (var older, _):
                Fields[name] = (keyAt, new HoconLayers([older, value]));
                break;
        }
    }

    public void Merge(HoconObject newer)
    {
        foreach (var (name, field) in newer.Fields)
            Assign(name, field.KeyAt, field.Value);
    }
}

/// <summary><c>${path}</c> or <c>${?path}</c>.</summary>
internal sealed class HoconReference(IReadOnlyList<string> path, bool isOptional, ConfLocation at) : HoconNode(at)
{
    public IReadOnlyList<string> Path => path;

    public bool IsOptional => isOptional;

    public string Name => string.Join('.', path);

    /// <summary>The key under which its file was included. The path is tried there first.</summary>
    public IReadOnlyList<string> Scope { get; init; } = [];

    /// <summary>
    /// When it names the key that it is setting, what is left of the path inside that key's earlier value.
    /// </summary>
    public IReadOnlyList<string>? SelfReferencePath { get; init; }
}

/// <summary>Values side by side on a line.</summary>
internal sealed class HoconConcatenation(List<HoconNode> parts) : HoconNode(parts[0].At)
{
    public List<HoconNode> Parts => parts;
}

/// <summary>
/// The values given to one key, oldest first, when it is not yet known whether each replaces or extends those before.
/// </summary>
internal sealed class HoconLayers(List<HoconNode> layers) : HoconNode(layers[^1].At)
{
    public List<HoconNode> Layers => layers;
}

/// <summary>A value that cannot be worked out. It is an error only if nothing replaces it.</summary>
/// <param name="id">The kind of error.</param>
/// <param name="description">What follows the key's name in the message.</param>
/// <param name="written">The value with its references left in.</param>
/// <param name="at">The error's location.</param>
internal sealed class HoconFailure(string id, string description, string written, ConfLocation at) : HoconNode(at)
{
    public string Written => written;

    public HoconFailure WrittenAs(string whole) => new(id, description, whole, At);

    public LudoException For(string key) => At.Error(id, $"'{key}' {description}");
}
