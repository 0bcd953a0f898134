using Ludo.Data;
using Ludo.Data.Dialects;
using Ludo.MySql;
using Ludo.Postgres;

namespace Ludo.Cli;

/// <summary>What the command knows about dialects without building the application.</summary>
/// <remarks>A dialect works without being listed: the built program checks its scripts.</remarks>
internal static class BundledDialects
{
    public static IReadOnlyDictionary<string, SqlSyntax> SyntaxByName { get; } =
        new Dictionary<string, SqlSyntax>
        {
            [SqliteSyntax.DialectName] = SqliteSyntax.Rules,
            [PostgresSyntax.DialectName] = PostgresSyntax.Rules,
            [MySqlSyntax.DialectName] = MySqlSyntax.Rules,
        };

    /// <summary>The warnings about an application's scripts, in each listed dialect that some file is for.</summary>
    /// <exception cref="LudoException">A name, a number or a marker is wrong.</exception>
    public static List<LudoException> CheckScripts(string folder)
    {
        var files = new ScriptFiles(folder, [.. SyntaxByName.Keys], allowsOtherDialects: true);
        List<Script> scripts = [];
        foreach (var database in files.All.GroupBy(file => file.Database))
        {
            var dialects = database.Select(file => file.Dialect).OfType<string>().Distinct().ToList();
            if (dialects.Count == 0)
                scripts.AddRange(files.Read(database.Key, dialect: null, SqlSyntax.Generic));
            foreach (var dialect in dialects.Where(SyntaxByName.ContainsKey))
                scripts.AddRange(files.Read(database.Key, dialect, SyntaxByName[dialect]));
        }

        return [.. files.Warnings, .. scripts.SelectMany(script => script.Warnings)];
    }
}
