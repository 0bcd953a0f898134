namespace Ludo;

/// <summary>The text of one conf file.</summary>
/// <param name="fullPath">Where it is on disk.</param>
/// <param name="name">What messages call it: <c>conf/application.conf</c>.</param>
/// <param name="text">Its content, with LF line ends.</param>
internal sealed class ConfFile(string fullPath, string name, string text)
{
    private readonly int[] lineStarts = [0, .. Enumerable.Range(1, text.Length).Where(i => text[i - 1] == '\n')];

    public string FullPath => fullPath;

    public string Folder => Path.GetDirectoryName(fullPath)!;

    public string Text => text;

    public ConfLocation At(int offset)
    {
        var found = Array.BinarySearch(lineStarts, offset);
        var line = found >= 0 ? found : ~found - 1;
        return new ConfLocation(name, line + 1, offset - lineStarts[line] + 1);
    }
}
