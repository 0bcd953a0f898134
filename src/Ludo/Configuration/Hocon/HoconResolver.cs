using System.Globalization;

namespace Ludo;

/// <summary>Resolves the references of a parsed HOCON document, and lists its leaves.</summary>
internal sealed class HoconResolver(HoconObject root, ConfContext context)
{
    private const int MaxChain = 256;

    // References can double a value on every line, so what they build is counted: a character or a list item is 1.
    private const long MaxWork = 64_000_000;
    private const int WorkPerLeaf = 64;

    private readonly Dictionary<HoconNode, HoconNode?> resolved = [];
    private readonly HashSet<HoconNode> resolving = [];
    private readonly HashSet<HoconNode> listing = [];
    private long work;
    private int chain;
    private int unresolved;

    public List<ConfEntry> Settings()
    {
        var settings = new List<ConfEntry>();
        AddLeaves(settings, [], root.At, root);
        return settings;
    }

    private void AddLeaves(List<ConfEntry> settings, string[] path, ConfLocation keyAt, HoconNode written)
    {
        CountWork(WorkPerLeaf, written);
        if (Resolve(written) is not { } value)
            return;
        if (path.Length > ConfContext.MaxDepth || !listing.Add(value))
        {
            const string Description = "contains itself. Refer to a key outside it.";
            var circular = new HoconFailure(ConfDiagnostics.Circular, Description, "${...}", written.At);
            settings.Add(Failed(path, keyAt, circular));
            return;
        }

        switch (value)
        {
            case HoconObject fields:
                foreach (var (name, field) in fields.Fields)
                    AddLeaves(settings, [.. path, name], field.KeyAt, field.Value);
                break;
            case HoconList list:
                settings.Add(ListSetting(path, keyAt, list));
                break;
            case HoconFailure failure:
                settings.Add(Failed(path, keyAt, failure));
                break;
            case HoconText text:
                settings.Add(new ConfEntry(path, text.Text, keyAt, text.At));
                break;
        }

        listing.Remove(value);
    }

    private static ConfEntry Failed(string[] path, ConfLocation keyAt, HoconFailure failure) =>
        new(path, failure.Written, keyAt, failure.At) { Failure = failure.For(string.Join('.', path)) };

    private ConfEntry ListSetting(string[] path, ConfLocation keyAt, HoconList list)
    {
        var items = new List<ConfEntry>();
        foreach (var (index, item) in list.Items.Where(item => Resolve(item) is not null).Index())
        {
            AddLeaves(items, [.. path, index.ToString(CultureInfo.InvariantCulture)], item.At, item);
        }

        // A list has no value of its own: the options binder would take that text for the items.
        return new ConfEntry(path, null, keyAt, list.At)
        {
            Items = items,
            Failure = items.Find(item => item.Failure is not null)?.Failure,
        };
    }

    // Gives a text, list, object or failure, or null for an optional reference to nothing. What is inside stays
    // unresolved.
    private HoconNode? Resolve(HoconNode node)
    {
        if (node is HoconText or HoconList or HoconObject or HoconFailure)
            return node;
        if (resolved.TryGetValue(node, out var known))
            return known;
        if (!resolving.Add(node))
        {
            return new HoconFailure(
                ConfDiagnostics.Circular,
                "is part of a circular reference. Give one of them a plain value.",
                "${...}",
                node.At
            );
        }

        var value = Evaluate(node, earlier: null);
        resolving.Remove(node);
        return resolved[node] = value;
    }

    private HoconNode? Evaluate(HoconNode node, HoconNode? earlier)
    {
        chain++;
        if (chain > MaxChain)
            throw node.At.Error(
                ConfDiagnostics.LimitExceeded,
                "Too long a chain of substitutions leads here. Refer to the value directly."
            );
        var value = node switch
        {
            HoconLayers layers => layers.Layers.Aggregate(earlier, (below, layer) =>
                Overlay(below, Evaluate(layer, below))
            ),
            HoconConcatenation line => Join(
                [.. line.Parts.Select(part => Evaluate(part, earlier)).OfType<HoconNode>()],
                line
            ),
            HoconReference reference => ResolveReference(reference, earlier),
            _ => node,
        };
        chain--;
        return value;
    }

    private HoconNode? Overlay(HoconNode? below, HoconNode? above)
    {
        if (below is not HoconObject older || above is not HoconObject newer)
            return above ?? below;
        CountWork(WorkPerLeaf + (8L * (older.Fields.Count + newer.Fields.Count)), above);
        var merged = new HoconObject(newer.At);
        foreach (var (name, field) in older.Fields)
            merged.Fields[name] = field;
        foreach (var (name, field) in newer.Fields)
        {
            var covers =
                older.Fields.TryGetValue(name, out var covered)
                && covered.Value != field.Value
                && field.Value is not (HoconText or HoconList);
            merged.Fields[name] = covers ? (field.KeyAt, new HoconLayers([covered.Value, field.Value])) : field;
        }

        return merged;
    }

    private HoconNode? ResolveReference(HoconReference reference, HoconNode? earlier)
    {
        var found = FindTarget(reference, earlier);
        if (found is not null)
            return found is HoconText text ? new HoconText(text.Text, reference.At) : found;
        if (context.Variable(reference.Name) is { } variable)
            return new HoconText(variable, reference.At);
        if (reference.IsOptional)
            return null;

        unresolved++;
        var neighbours = unresolved <= Suggestions.MaxPerFile ? SiblingKeysOf(reference.Path) : [];
        var fix = Suggestions.DidYouMean(
            reference.Name,
            neighbours,
            $"Set it, or write ${{?{reference.Name}}} to make it optional."
        );
        var description =
            $"needs {reference.Name}, which is neither a key nor an environment variable that is set. {fix}";
        return new HoconFailure(ConfDiagnostics.Unresolved, description, $"${{{reference.Name}}}", reference.At);
    }

    private HoconNode? FindTarget(HoconReference reference, HoconNode? earlier)
    {
        if (reference.SelfReferencePath is { } rest)
            return Find(earlier, rest);
        if (context.External.Override(reference.Name) is { } given)
            return new HoconText(given, reference.At);

        return Find(root, [.. reference.Scope, .. reference.Path]) ?? Find(root, reference.Path);
    }

    private List<string> SiblingKeysOf(IReadOnlyList<string> path)
    {
        var parent = path.SkipLast(1).ToList();
        if (Find(root, parent) is not HoconObject owner)
            return [];
        return
        [
            .. owner
                .Fields.Keys.Take(1000)
                .Where(name => name != path[^1] && name.Length < 100)
                .Select(name => string.Join('.', [.. parent, name])),
        ];
    }

    private HoconNode? Find(HoconNode? value, IReadOnlyList<string> path)
    {
        foreach (var part in path)
        {
            if (value is HoconFailure)
                return value;
            value =
                value is HoconObject owner && owner.Fields.TryGetValue(part, out var field)
                    ? Resolve(field.Value)
                    : null;
        }

        return value;
    }

    private HoconNode? Join(List<HoconNode> parts, HoconNode line)
    {
        var values = parts.FindAll(part => part is not HoconText { IsGap: true });
        if (values.Count == 0)
            return null;
        if (values.TrueForAll(value => value is HoconObject))
            return values.Aggregate((older, newer) => Overlay(older, newer)!);
        if (values.TrueForAll(value => value is HoconList))
        {
            CountWork(values.Sum(value => (long)((HoconList)value).Items.Count), line);
            return new HoconList([.. values.SelectMany(value => ((HoconList)value).Items)], line.At);
        }

        var pieces = parts.ConvertAll(part =>
            part switch
            {
                HoconText text => text.Text ?? "null",
                HoconFailure failed => failed.Written,
                _ => "",
            }
        );
        CountWork(pieces.Sum(piece => (long)piece.Length), line);
        if (values.Find(value => value is HoconFailure) is HoconFailure failure)
            return failure.WrittenAs(string.Concat(pieces));
        if (values.TrueForAll(value => value is HoconText))
            return new HoconText(string.Concat(pieces), line.At);
        return new HoconFailure(
            ConfDiagnostics.Syntax,
            "joins a list or an object with another kind of value. Write a list as [a, b], and text in quotes.",
            string.Concat(pieces),
            line.At
        );
    }

    private void CountWork(long amount, HoconNode on)
    {
        work += amount;
        if (work > MaxWork)
            throw on.At.Error(
                ConfDiagnostics.LimitExceeded,
                "Substitutions make the settings too large here. Repeat less."
            );
    }
}
