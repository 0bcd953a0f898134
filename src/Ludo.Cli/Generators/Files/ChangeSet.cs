using System.Text;

namespace Ludo.Cli.Generators;

/// <summary>All that a generator writes, held in memory until it is known to be good.</summary>
internal sealed class ChangeSet(string folder)
{
    private readonly OrderedDictionary<string, Change> changes = [];

    /// <summary>The files that would differ, in the order in which they were first written.</summary>
    public List<Change> All =>
        [.. changes.Values.Where(change => change.Original is null || !change.Original.SequenceEqual(change.Content))];

    /// <summary>The files that are there already, and would be written anew.</summary>
    public List<string> Overwritten =>
        [
            .. changes
                .Values.Where(change => change is { IsEdit: false, Original: not null })
                .Select(change => change.Path),
        ];

    // New files end their lines as the routes file does.
    private string NewLine => field ??= new TextFile(RoutesEditor.Path, ReadOriginal(RoutesEditor.Path) ?? []).NewLine;

    /// <summary>A file's text with the changes so far, or null if there is no such file.</summary>
    public string? Read(string path) => ReadCurrent(path) is { } content ? TextDecoding.Decode(content) : null;

    public void Create(string path, string text)
    {
        var content = Encoding.UTF8.GetBytes(text.ReplaceLineEndings(NewLine));
        changes[path] = new Change(path, ReadOriginal(path), content, IsEdit: false);
    }

    /// <summary>Changes a file in place. One that is missing starts out empty.</summary>
    public void Edit(string path, Action<TextFile> edit)
    {
        var change = changes.GetValueOrDefault(path);
        var original = change is null ? ReadOriginal(path) : change.Original;
        var file = new TextFile(path, change?.Content ?? original ?? [], NewLine);
        edit(file);
        changes[path] = new Change(path, original, file.ToBytes(), change?.IsEdit ?? true);
    }

    private byte[]? ReadCurrent(string path) => changes.GetValueOrDefault(path)?.Content ?? ReadOriginal(path);

    private byte[]? ReadOriginal(string path)
    {
        var fullPath = Path.Combine(folder, path);
        return File.Exists(fullPath) ? File.ReadAllBytes(fullPath) : null;
    }
}
