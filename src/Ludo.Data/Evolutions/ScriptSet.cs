using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>The scripts that the application or one module has for a database. Each set has its own history.</summary>
/// <param name="Module">The module's name, or null for the application.</param>
/// <param name="Scripts">The scripts. The first is revision 1.</param>
internal sealed record ScriptSet(string? Module, IReadOnlyList<Script> Scripts)
{
    /// <summary>What the scripts evolve, for messages, where it follows "the".</summary>
    public string Describe(Database database) =>
        Module is null ? $"{database}" : $"module '{Module}' in the {database}";
}

/// <summary>A database with its sets of scripts, in the order in which they run. No set is empty.</summary>
internal sealed record DatabaseScripts(Database Database, IReadOnlyList<ScriptSet> Sets);
