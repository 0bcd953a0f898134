using System.Text.Json.Nodes;
using Ludo.Extensibility;

namespace Ludo;

/// <summary>
/// One more section of <c>/@status</c>. A module adds it with <c>services.AddSingleton&lt;IStatusSource, T&gt;()</c>.
/// </summary>
public interface IStatusSource
{
    /// <summary>The section's key in the JSON, such as <c>jobs</c>.</summary>
    string Name { get; }

    /// <summary>The graphs that the Munin plugin draws of this section.</summary>
    IEnumerable<StatusGraph> Graphs => [];

    /// <summary>
    /// The current metrics: an object of values, or for a table an array of such objects. Put no secret in them.
    /// </summary>
    ValueTask<JsonNode> Read(CancellationToken cancellationToken);
}
