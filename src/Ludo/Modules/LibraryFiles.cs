namespace Ludo;

/// <summary>The files that a library brings. The build copies them to <c>modules/NAME</c> beside the program.</summary>
internal static class LibraryFiles
{
    public const string Folder = "modules";
    public const string ModulesKey = "ludo.modules.enabled";

    /// <summary>
    /// Under this, each library's defaults keep their own <see cref="ModulesKey"/>, so that the application's list adds
    /// to theirs.
    /// </summary>
    public const string ModulesByLibraryKey = "ludo.modules.enabledBy";

    /// <summary>
    /// The folder that a path inside the application starts from. Outside prod, a library's files are not under the
    /// application's root.
    /// </summary>
    public static string RootFor(string rootPath, string path) =>
        path.StartsWith(Folder + "/", StringComparison.Ordinal) && !Path.Exists(Path.Combine(rootPath, path))
            ? AppContext.BaseDirectory
            : rootPath;

    /// <summary>The full path of a file or folder of the application's, or of a library's.</summary>
    public static string PathOf(string rootPath, string path) => Path.Combine(RootFor(rootPath, path), path);

    public static string ConfOf(string rootPath, string library) => PathOf(rootPath, $"{Folder}/{library}/conf");

    /// <summary>The settings of a library's <c>conf/reference.conf</c>.</summary>
    public static IEnumerable<ConfEntry> Defaults(string rootPath, string library, ConfContext context) =>
        from setting in context.Open(ConfOf(rootPath, library), "reference.conf", default) is { } file
            ? context.Read(file)
            : []
        select ConfKeys.Normalize(setting.Key).Equals(ModulesKey, StringComparison.OrdinalIgnoreCase)
            ? AsOwnList(setting, library)
            : setting;

    private static ConfEntry AsOwnList(ConfEntry enabled, string library)
    {
        string[] path = [.. ModulesByLibraryKey.Split('.'), library];
        return enabled with
        {
            Path = path,
            Items = enabled.Items?.Select(item => item with { Path = [.. path, item.Path[^1]] }).ToList(),
        };
    }
}
