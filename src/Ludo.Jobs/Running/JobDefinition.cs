using System.ComponentModel;
using Ludo.Jobs;

namespace Ludo.CompilerServices;

/// <summary>A job class, as the generator describes it.</summary>
/// <param name="Type">The class.</param>
/// <param name="Run">Calls its <c>Run</c> with services.</param>
/// <param name="Attributes">The attributes that schedule it.</param>
/// <param name="Create">Creates the job, if it has such attributes.</param>
/// <param name="File">Where it is declared.</param>
/// <param name="Line">The line there.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record JobDefinition(
    Type Type,
    Func<Job, IServiceProvider, CancellationToken, ValueTask<object?>> Run,
    Attribute[] Attributes,
    Func<Job>? Create,
    string? File,
    int Line
)
{
    /// <summary>The name under which it is logged and stored.</summary>
    internal string Name { get; } = Type.FullName!;
}
