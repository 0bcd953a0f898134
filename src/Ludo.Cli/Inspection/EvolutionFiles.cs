using Ludo.Dev;

namespace Ludo.Cli;

/// <summary>
/// Checks the evolutions as files: their names, numbers and markers. Only a database can judge the SQL.
/// </summary>
internal static class EvolutionFiles
{
    public static List<AppDiagnostic> Check(Application application)
    {
        try
        {
            var warnings = BundledDialects.CheckScripts(application.Folder);
            return [.. warnings.Select(warning => AppDiagnostic.Of(warning) with { IsError = false })];
        }
        catch (LudoException error)
        {
            return [AppDiagnostic.Of(error)];
        }
    }
}
