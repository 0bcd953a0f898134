using System.CommandLine;

namespace Ludo.Cli;

/// <summary>An application on disk.</summary>
/// <param name="ProjectFile">The full path of its project file.</param>
internal sealed record Application(string ProjectFile)
{
    public string Folder => Path.GetDirectoryName(ProjectFile)!;

    public string Name => Path.GetFileNameWithoutExtension(ProjectFile);

    /// <summary>The project in its test folder, if it has one.</summary>
    public Application? Tests
    {
        get
        {
            var folder = Path.Combine(Folder, "test");
            var hasProject = Directory.Exists(folder) && Directory.GetFiles(folder, "*.csproj").Length > 0;
            return hasProject ? At(folder) : null;
        }
    }

    /// <summary>The path of its nuget.config in whatever case, or where one would be.</summary>
    public string NuGetConfig =>
        Directory
            .EnumerateFiles(
                Folder,
                "nuget.config",
                new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive }
            )
            .FirstOrDefault()
        ?? Path.Combine(Folder, "nuget.config");

    public static Argument<string> FolderArgument() =>
        new("DIR") { Description = "The application's folder.", DefaultValueFactory = _ => "." };

    /// <summary>The application in a folder, or the one whose project file is named.</summary>
    public static Application At(string path)
    {
        var full = FullPath(path);
        if (File.Exists(full) && full.EndsWith(".csproj", StringComparison.OrdinalIgnoreCase))
            return new Application(full);
        if (!Directory.Exists(full))
        {
            var parent = Path.GetDirectoryName(full);
            var siblings = Directory.Exists(parent)
                ? Directory.GetDirectories(parent).Select(folder => Path.GetFileName(folder))
                : [];
            var fix = Suggestions.DidYouMean(
                Path.GetFileName(full),
                siblings,
                "Name an application's folder, or make one with 'ludo new'."
            );
            throw new LudoException(CliDiagnostics.NoApplication, $"There is no folder '{path}'. {fix}");
        }

        return Directory.GetFiles(full, "*.csproj", new EnumerationOptions()) switch
        {
            [var project] => new Application(project),
            [] => throw new LudoException(
                CliDiagnostics.NoApplication,
                $"There is no project file in {full}. Name an application's folder, or make one with 'ludo new DIR'."
            ),
            _ => throw new LudoException(
                CliDiagnostics.NoApplication,
                $"There are several project files in {full}. Name the one that you mean."
            ),
        };
    }

    public static string FullPath(string path) =>
        path.Length > 0
            ? Path.TrimEndingDirectorySeparator(Path.GetFullPath(path))
            : throw new LudoException(CliDiagnostics.UsageError, "A path is empty. Write . for the current folder.");

    /// <summary>A path as messages show it: from the application's folder, with forward slashes.</summary>
    public string Relative(string path) =>
        Path.GetRelativePath(Folder, Path.GetFullPath(path, Folder)).Replace('\\', '/');
}
