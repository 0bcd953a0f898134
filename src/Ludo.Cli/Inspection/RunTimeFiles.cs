using Ludo.Dev;

namespace Ludo.Cli;

/// <summary>Checks the files that are read at run time and not compiled: conf, messages and evolutions.</summary>
internal static class RunTimeFiles
{
    public static List<Mistake> Check(Application application, string[] settings)
    {
        var conf = ConfCheck.Run(application.Folder, settings);
        return
        [
            .. conf.Errors.Select(Mistake.Of),
            .. conf.Warnings.SelectMany(BuildOutput.Messages),
            .. CheckEvolutions(application),
        ];
    }

    // Names, numbers and markers, in each dialect that some file is for. Only a database can judge the SQL.
    private static List<Mistake> CheckEvolutions(Application application)
    {
        try
        {
            var warnings = BundledDialects.CheckScripts(application.Folder);
            return [.. warnings.Select(warning => Mistake.Of(warning) with { IsError = false })];
        }
        catch (LudoException error)
        {
            return [Mistake.Of(error)];
        }
    }
}
