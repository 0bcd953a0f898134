using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>A sequence. Its numbers are SQL, and null where the database's defaults hold.</summary>
internal sealed record SequenceDefinition(TableName Name)
{
    public string? Type { get; init; }

    public string? Start { get; init; }

    public string Increment { get; init; } = "1";

    public string? Min { get; init; }

    public string? Max { get; init; }

    public bool IsCyclic { get; init; }

    /// <summary>Whether a draft made it from the model.</summary>
    public bool IsDrafted { get; init; }

    /// <summary>Whether both hand out numbers alike. Where one started does not matter once it is in use.</summary>
    public bool CountsLike(SequenceDefinition other) =>
        Increment == other.Increment && Min == other.Min && Max == other.Max && IsCyclic == other.IsCyclic;
}
