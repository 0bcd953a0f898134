using System.Reflection;

namespace Ludo;

/// <summary>Tells a program that runs from its project's build output from a published one.</summary>
internal static class ApplicationLocation
{
    /// <summary>Dev mode in the project's folder, or prod mode in the program's own.</summary>
    public static (string RootPath, LudoMode Mode) Find(Assembly application) => Find(AppContext.BaseDirectory, application.GetName().Name!);

    // The build writes the marker, with a relative path to the project file, and publishing never does. Build output that has been
    // copied away from its project is prod as well.
    public static (string RootPath, LudoMode Mode) Find(string programFolder, string assemblyName)
    {
        var marker = Path.Combine(programFolder, assemblyName + ".ludo-dev");
        var project = File.Exists(marker) ? Path.GetFullPath(File.ReadAllText(marker).Trim().Replace('\\', '/'), programFolder) : null;
        return File.Exists(project) ? (Path.GetDirectoryName(project)!, LudoMode.Dev) : (Path.TrimEndingDirectorySeparator(programFolder), LudoMode.Prod);
    }
}
