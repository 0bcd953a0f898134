namespace Ludo.Controls.Tests;

/// <summary>Reads applications from folders of the repository.</summary>
internal static class AppFolder
{
    /// <summary>One application with the files of all the folders. Their routes are joined.</summary>
    public static AppFiles Read(params string[] folders)
    {
        var files = new AppFiles { ["app/Usings.cs"] = "global using Ludo.Forms;", ["conf/routes"] = "" };
        foreach (var folder in folders)
        {
            foreach (var path in PathsIn(folder + "/app").Concat(PathsIn(folder + "/conf")))
            {
                var name = path[(folder.Length + 1)..];
                files[name] = (name == "conf/routes" ? files[name] : "") + Repository.Read(path);
            }
        }

        return files;
    }

    /// <summary>Adds templates as <c>t0.html</c>, <c>t1.html</c> and so on, each after the same heading.</summary>
    public static AppFiles WithEach(this AppFiles files, string[] templates, string heading)
    {
        foreach (var (index, template) in templates.Index())
            files[$"app/views/t{index}.html"] = heading + template;
        return files;
    }

    private static IEnumerable<string> PathsIn(string folder) =>
        Directory.Exists(Path.Combine(Repository.Root, folder)) ? Repository.Files(folder, "*") : [];
}
