using System.Text.RegularExpressions;

namespace Ludo.Compiler;

/// <summary>What a template's path says about it.</summary>
/// <param name="Path">Its path under <c>app/views</c>: <c>Orders/index.html</c>.</param>
/// <param name="Stem">The same without the extension.</param>
/// <param name="Format">What it writes: one of <see cref="Formats"/>.</param>
internal sealed record TemplateName(string Path, string Stem, string Format)
{
    public const string Folder = "app/views/";

    /// <summary>Of a view's formats, the earliest here is its default.</summary>
    public static readonly string[] Formats = ["html", "txt", "json", "xml", "csv"];

    private static readonly Regex NotInName = new(@"[^\p{L}\p{Nd}]+");
    private static readonly Regex ErrorPage = new(
        @"\Aerrors/[1-5][0-9][0-9]\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    );

    /// <summary>In an application, the module whose template this is or replaces. Null for the project's own.</summary>
    /// <remarks><see cref="Stem"/> then starts at the module's <c>app/views</c>.</remarks>
    public string? Module { get; init; }

    /// <summary>What other templates find it by, ignoring case. See <see cref="TemplateKey"/>.</summary>
    public string Key => TemplateKey.In(Module, LocalKey);

    /// <summary>Its key inside its own project.</summary>
    public string LocalKey => $"{Stem}.{Format}";

    /// <summary>
    /// Whether it is only a tag. A folder <c>Tags</c> may be a controller's, so its files are views as well.
    /// </summary>
    public bool IsTag => Stem.StartsWith("tags/", StringComparison.Ordinal);

    public string? ErrorStatus => ErrorPage.IsMatch(Stem) ? Stem.Substring(Stem.Length - 3) : null;

    /// <summary>The controller that <c>@{show()}</c> means.</summary>
    public string Controller => Directory.Replace('/', '.').TrimEnd('.');

    /// <summary>Its name under <c>Views</c>: <c>Orders.Index</c>.</summary>
    public string Member => string.Join(".", Stem.Split('/').Select(Pascal));

    /// <summary>
    /// The generated class that renders it. The hash tells apart paths that differ only in punctuation or case.
    /// </summary>
    public string Class => StableName.Of("_" + NotInName.Replace(Path, "_"), Path);

    private string Directory => Stem.Substring(0, Stem.LastIndexOf('/') + 1);

    /// <summary>Reads a path inside the project; null if the file is not a template.</summary>
    public static TemplateName? Of(string projectPath)
    {
        var path = projectPath.Substring(Folder.Length);
        return FormatOf(path) is { } format
            ? new TemplateName(path, path.Substring(0, path.LastIndexOf('.')), format)
            : null;
    }

    /// <summary>The key of the file behind <c>#{shop.card}</c>.</summary>
    public string KeyOfTag(string tag) => TemplateKey.In(Module, $"tags/{tag.Replace('.', '/')}.{Format}");

    /// <summary>
    /// The key of the template that this one names in <c>#{extends}</c>, <c>#{include}</c> or <c>#{render}</c>.
    /// </summary>
    public string KeyOf(string reference) =>
        reference.StartsWith(TemplateKey.ApplicationPrefix, StringComparison.Ordinal)
            ? TemplateKey.InApplication(LocalKeyOf(reference.Substring(TemplateKey.ApplicationPrefix.Length)))
            : TemplateKey.In(Module, LocalKeyOf(reference));

    private string LocalKeyOf(string reference)
    {
        reference = reference.Replace('\\', '/');
        var parts = new List<string>();
        var isRelative = reference is ['.', '/', ..] or ['.', '.', '/', ..];
        var fromRoot = isRelative ? Directory + reference : reference;
        foreach (var part in fromRoot.Split('/'))
        {
            if (part == ".." && parts.Count > 0)
                parts.RemoveAt(parts.Count - 1);
            else if (part is not ("" or "."))
                parts.Add(part);
        }

        var path = string.Join("/", parts);
        return FormatOf(path) is { } format
            ? path.Substring(0, path.LastIndexOf('.') + 1) + format
            : $"{path}.{Format}";
    }

    private static string? FormatOf(string path)
    {
        var dot = path.LastIndexOf('.');
        if (dot < 0)
            return null;
        var extension = path.Substring(dot + 1).ToLowerInvariant();
        if (extension == "tag")
            return "html";
        return Formats.Contains(extension) ? extension : null;
    }

    private static string Pascal(string part)
    {
        var name = string.Concat(
            NotInName
                .Split(part)
                .Where(word => word.Length > 0)
                .Select(word => char.ToUpperInvariant(word[0]) + word.Substring(1))
        );
        return name.Length > 0 && char.IsLetter(name[0]) ? name : "_" + name;
    }
}
