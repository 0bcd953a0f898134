using Ludo.Data;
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
            var files = new ScriptFiles(application.Folder);
            var scripts =
                from database in files.All.GroupBy(file => file.Database)
                let dialects = database.Select(file => file.Dialect).OfType<string>().Distinct()
                from syntax in dialects.Select(name => Enum.Parse<SqlSyntax>(name, ignoreCase: true)).DefaultIfEmpty(SqlSyntax.Unknown)
                from script in files.Read(database.Key, syntax)
                select script;
            var warnings = files.Warnings.Concat(scripts.SelectMany(script => script.Warnings));
            return [.. warnings.Select(warning => Mistake.Of(warning) with { IsError = false })];
        }
        catch (LudoException error)
        {
            return [Mistake.Of(error)];
        }
    }
}
