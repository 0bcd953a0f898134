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
            foreach (var path in Repository.Files(folder + "/app", "*").Concat(Repository.Files(folder + "/conf", "*")))
            {
                var name = path[(folder.Length + 1)..];
                files[name] = (name == "conf/routes" ? files[name] : "") + Repository.Read(path);
            }
        }

        return files;
    }
}
