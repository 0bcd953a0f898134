using System.Data.Common;
using Microsoft.EntityFrameworkCore.ChangeTracking;

namespace Ludo.Data;

/// <summary>A broken rule, in the model's terms.</summary>
internal sealed record Violation(DbException Cause, IReadOnlyList<EntityEntry> Entries)
{
    public Type? EntityType { get; init; }

    public string? EntityName { get; init; }

    public IReadOnlyList<string> Properties { get; init; } = [];

    public string PropertyNames => string.Join(" and ", Properties);
}
