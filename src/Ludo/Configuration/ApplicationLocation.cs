using System.Reflection;

namespace Ludo;

/// <summary>Tells a program that runs from its project's build output from a published one.</summary>
internal static class ApplicationLocation
{
    /// <summary>
    /// Through this, <c>ludo start</c> has a published program use the conf, the files and the database of its
    /// project's folder.
    /// </summary>
    public const string RootVariable = "_LUDO_ROOT";

    /// <summary>Dev mode in the project's folder, or prod mode in the program's own.</summary>
    public static (string RootPath, LudoMode Mode) Find(Assembly application)
    {
        if (Environment.GetEnvironmentVariable(RootVariable) is not { Length: > 0 } root)
            return Find(AppContext.BaseDirectory, application.GetName().Name!);

        // A program that this one starts has a folder of its own.
        Environment.SetEnvironmentVariable(RootVariable, null);
        return (root, LudoMode.Prod);
    }

    // The build writes the marker, with a relative path to the project file, and publishing never does. Build output
    // that has been copied away from its project is prod as well.
    public static (string RootPath, LudoMode Mode) Find(string programFolder, string assemblyName)
    {
        var marker = Path.Combine(programFolder, assemblyName + ".ludo-dev");
        var project = File.Exists(marker)
            ? Path.GetFullPath(File.ReadAllText(marker).Trim().Replace('\\', '/'), programFolder)
            : null;
        return File.Exists(project)
            ? (Path.GetDirectoryName(project)!, LudoMode.Dev)
            : (Path.TrimEndingDirectorySeparator(programFolder), LudoMode.Prod);
    }
}
