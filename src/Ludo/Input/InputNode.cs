namespace Ludo;

/// <summary>
/// What a request sent under one name: texts, files, and further names. It hides whether that was a query, a form or
/// JSON.
/// </summary>
internal abstract class InputNode
{
    /// <summary>The texts of this very name, in the order sent.</summary>
    public virtual IReadOnlyList<string> Texts => [];

    public virtual IReadOnlyList<Upload> Files => [];

    /// <summary>Whether it is a JSON <c>null</c>.</summary>
    public virtual bool IsNull => false;

    /// <summary>Whether it is a JSON number.</summary>
    public virtual bool IsNumber => false;

    /// <summary>Whether there are names under it, or it is a JSON object or array.</summary>
    public abstract bool IsStructure { get; }

    /// <summary>Whether it is nothing but fields that were left empty.</summary>
    public abstract bool IsBlank { get; }

    /// <summary>
    /// Whether its <see cref="Entries"/> are known to be numbers that rise, so that a list can take them one by one as
    /// they come.
    /// </summary>
    public virtual bool IsInOrder => false;

    /// <summary>The part of it that came in a JSON body.</summary>
    public virtual JsonInput? Json => null;

    /// <summary>The part of it that came in the path, the query or a form.</summary>
    public virtual InputNode? WithoutJson => this;

    /// <summary>What is under a name, in any letter case.</summary>
    public abstract InputNode? Member(string name);

    /// <summary>What is under each name, or each index, as it was spelt.</summary>
    public abstract IEnumerable<KeyValuePair<string, InputNode>> Entries();

    /// <summary>Each text and file of this very name, on its own.</summary>
    public virtual IEnumerable<InputNode> Repeats() => [];

    /// <summary>The <see cref="FieldNotes"/> of this very name.</summary>
    public virtual IEnumerable<string> Notes() => [];

    /// <summary>Both, with the values of <paramref name="first"/> in front.</summary>
    public static InputNode? Layer(InputNode? first, InputNode? second)
    {
        if (first is null || second is null)
            return first ?? second;

        return new Layers(first, second);
    }

    public InputNode? At(IEnumerable<string> path) =>
        path.Aggregate((InputNode?)this, (node, step) => node?.Member(step));

    private sealed class Layers(InputNode first, InputNode second) : InputNode
    {
        public override IReadOnlyList<string> Texts => first.Texts;

        public override IReadOnlyList<Upload> Files => first.Files;

        public override bool IsStructure => first.IsStructure;

        public override bool IsBlank => first.IsBlank && (!first.IsStructure || second.IsBlank);

        public override JsonInput? Json => first.Json ?? second.Json;

        public override InputNode? WithoutJson => Layer(first.WithoutJson, second.WithoutJson);

        public override InputNode? Member(string name) => Layer(first.Member(name), second.Member(name));

        public override IEnumerable<KeyValuePair<string, InputNode>> Entries() =>
            first.Entries().UnionBy(second.Entries(), entry => entry.Key);

        public override IEnumerable<InputNode> Repeats() => first.Repeats();

        public override IEnumerable<string> Notes() => first.Notes();
    }
}
