using System.Text.Json.Nodes;

namespace Ludo.Cli;

/// <summary>Reads one kind of file for <c>ludo inspect</c>.</summary>
internal interface IInspector
{
    /// <summary>The names of such files, for help and errors.</summary>
    string Names { get; }

    /// <summary>Whether a file's name, in lower case, is of this kind.</summary>
    bool Reads(string fileName);

    /// <summary>What the file holds, and whole lines about what would need attention.</summary>
    (IReadOnlyList<JsonObject> Entries, IReadOnlyList<string> Warnings) Inspect(string path);
}
