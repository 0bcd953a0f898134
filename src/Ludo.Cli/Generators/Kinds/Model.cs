namespace Ludo.Cli.Generators;

/// <summary>A new entity, as templates see it.</summary>
internal sealed class Model(Name name, TypeName type, string set, IReadOnlyList<Member> fields)
{
    public Name Name => name;

    public Name Plural => name.Plural();

    public TypeName Type => type;

    /// <summary>Its <c>DbSet</c>, and so its table.</summary>
    public string Set => set;

    public IReadOnlyList<Member> Fields => fields;

    public List<Member> SelfReferences => [.. fields.Where(member => member.Target?.Type == type)];

    /// <summary>The property that tells a stale edit.</summary>
    public string Version =>
        type.Name == "Version" || fields.Any(each => each.Name == "Version") ? "RowVersion" : "Version";

    /// <summary>The field that names a row, if every row has one.</summary>
    public Member? Label => fields.FirstOrDefault(member => member.Name == LabelAmong(fields));

    public string Variable => Variables.For(name, otherwise: "item");

    public string PluralVariable => Plural.Camel == name.Camel ? "items" : Variables.For(Plural, otherwise: "items");

    public string Letter => Variables.Letter(name);

    public static string? LabelAmong(IEnumerable<Member> members) =>
        members
            .Where(member => member is { IsText: true, Optional: false, Type: not "text" })
            .OrderByDescending(member => member.Name is "Name" or "Title")
            .FirstOrDefault()
            ?.Name;
}
