namespace Ludo;

/// <summary>Reads a HOCON file with the files that it includes.</summary>
internal sealed class HoconReader(ConfContext context)
{
    private static readonly string[] Extensions = [".properties", ".json", ".conf"];

    private readonly HashSet<string> open = [];

    public static List<ConfEntry> Read(ConfFile file, ConfGrammar grammar, ConfContext context)
    {
        var root = new HoconReader(context).Parse(file, [], $" (Line {grammar.Line} makes this file HOCON.)");
        WarnOfDroppedValues(file, context);
        if (context.Id is not null)
        {
            ChooseId(root, context.Id);

            // So that ludo.modules.enabled += adds to what play.modules.enabled holds.
            if (root.Fields.TryGetValue("play", out var play) && root.Fields.Remove("ludo", out var ludo))
            {
                root.Fields["ludo"] = (ludo.KeyAt, new HoconLayers([play.Value, ludo.Value]));
            }
        }

        return new HoconResolver(root, context).Settings();
    }

    // A key holds a value or further keys, and never both. Lines that are indented may be in different blocks.
    private static void WarnOfDroppedValues(ConfFile file, ConfContext context)
    {
        var topLevel = PropertiesParser
            .Parse(file.Text)
            .FindAll(entry => file.At(entry.KeyStart).Column == 1 && entry.Key is [not '/', ..]);
        var clashes = ConfGrammar
            .ParentsAndChildren(topLevel)
            .Where(pair => pair.Parent.Value is [not ('{' or '$'), ..] and not "null")
            .DistinctBy(pair => pair.Parent);
        foreach (var (parent, child) in clashes)
        {
            var (dropped, later) = parent.KeyStart < child.KeyStart ? (parent, child) : (child, parent);
            context.Warnings.Add(
                file.At(dropped.KeyStart)
                    .Warning(
                        ConfDiagnostics.ValueDropped,
                        $"'{dropped.Key}' has no effect, because '{later.Key}' on line "
                            + $"{file.At(later.KeyStart).Line} replaces it. "
                            + "In HOCON a key holds a value or further keys, and not both. Remove or rename one."
                    )
            );
        }
    }

    private static void ChooseId(HoconObject root, string id)
    {
        // Removing keys one by one would move all the later ones each time.
        var isForId = root.Fields.ToLookup(field => field.Key.StartsWith('%'));
        root.Fields.Clear();
        foreach (var (name, field) in isForId[false])
            root.Fields[name] = field;
        foreach (var (name, field) in isForId[true])
        {
            if (name[1..].Equals(id, StringComparison.OrdinalIgnoreCase) && field.Value is HoconObject chosen)
                root.Merge(chosen);
        }
    }

    private HoconObject Parse(ConfFile file, IReadOnlyList<string> scope, string note)
    {
        open.Add(file.FullPath);
        var parsed = HoconParser.Parse(new HoconScanner(file, note), scope, line => Include(file, line));
        open.Remove(file.FullPath);
        return parsed;
    }

    private List<HoconObject> Include(ConfFile from, HoconInclude line)
    {
        var names = Extensions.Contains(Path.GetExtension(line.Name))
            ? [line.Name]
            : Extensions.Select(extension => line.Name + extension).Prepend(line.Name);

        // To Play a leading slash is the root of the class path, which is conf/.
        var files = names
            .Select(name =>
                context.Open(from.Folder, name, line.At)
                ?? (name is ['/', .. var inside] ? context.Open(from.Folder, inside, line.At) : null)
            )
            .OfType<ConfFile>()
            .ToList();
        if (files.Count == 0 && (line.IsRequired || context.Id is null))
            context.Missing(from.Folder, line.Name, line.At);
        if (files.RemoveAll(file => open.Contains(file.FullPath)) > 0)
        {
            context.Warnings.Add(
                line.At.Warning(
                    ConfDiagnostics.IncludeSkipped,
                    $"'{line.Name}' leads back to this file, so it is skipped. Remove this line."
                )
            );
        }

        return files.ConvertAll(file =>
            file.FullPath.EndsWith(".properties", StringComparison.Ordinal)
                ? FromProperties(file)
                : Parse(file, line.Scope, "")
        );
    }

    private static HoconObject FromProperties(ConfFile file)
    {
        var root = new HoconObject(file.At(0));
        foreach (var entry in PropertiesReader.Entries(file))
        {
            if (entry.Failure is not null)
                throw entry.Failure;
            if (entry.Path.Count > ConfContext.MaxDepth)
            {
                throw entry.KeyAt.Error(
                    ConfDiagnostics.LimitExceeded,
                    $"This key has over {ConfContext.MaxDepth} parts. Shorten it."
                );
            }

            HoconNode value = new HoconText(entry.Value, entry.ValueAt);
            foreach (var part in entry.Path.Skip(1).Reverse())
                value = new HoconObject(entry.KeyAt) { Fields = { [part] = (entry.KeyAt, value) } };
            root.Assign(entry.Path[0], entry.KeyAt, value);
        }

        return root;
    }
}
