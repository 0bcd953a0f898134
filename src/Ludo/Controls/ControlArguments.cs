using System.ComponentModel;

namespace Ludo.CompilerServices;

/// <summary>The arguments of <c>#{input}</c> or <c>#{rows}</c>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ControlArguments
{
    /// <summary><c>type:</c></summary>
    public string? Type { get; init; }

    /// <summary><c>label:</c>, which is a key or a text.</summary>
    public string? Label { get; init; }

    /// <summary><c>hint:</c>, which is a key or a text.</summary>
    public string? Hint { get; init; }

    /// <summary><c>id:</c></summary>
    public string? Id { get; init; }

    /// <summary><c>class:</c></summary>
    public string? Class { get; init; }

    /// <summary><c>step:</c></summary>
    public object? Step { get; init; }

    /// <summary><c>value:</c>, in place of the field's.</summary>
    public object? Value { get; init; }

    /// <summary><c>items:</c></summary>
    public Choices? Items { get; init; }

    /// <summary><c>disabled:</c></summary>
    public bool IsDisabled { get; init; }

    /// <summary><c>required:</c></summary>
    public bool? IsRequired { get; init; }

    /// <summary><c>reorder:</c></summary>
    public bool? CanReorder { get; init; }

    /// <summary>The further attributes, each with a space before it.</summary>
    public Markup Attributes { get; init; }

    /// <summary>The names of those, and of the attributes that are to be left out.</summary>
    public IReadOnlyList<string> Replaced { get; init; } = [];

    internal static ControlArguments None { get; } = new();
}
