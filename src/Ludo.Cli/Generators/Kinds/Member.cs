namespace Ludo.Cli.Generators;

/// <summary>A field as templates see it.</summary>
/// <param name="source">The field.</param>
/// <param name="owner">The class that has it.</param>
/// <param name="target">What it refers to, if it is a model's reference.</param>
internal sealed class Member(Field source, TypeName owner, Target? target = null)
{
    /// <summary>The property that holds the value, or a reference's row.</summary>
    public string Name => source.Name.Pascal;

    /// <summary>The property that holds the value, or a reference's key.</summary>
    public string Property => source.Property;

    public string FormName => source.Name.Camel + Property[Name.Length..];

    public string Label => source.Name.Title;

    public string Type => source.Type.Name;

    public bool IsText => source.Type.IsText;

    public bool Optional => source.IsOptional;

    public bool Unique => source.IsUnique;

    /// <summary>EF Core gives a reference its index unasked.</summary>
    public bool Indexed => source.IsUnique || (source.IsIndexed && target is null);

    public Target? Target => target;

    public TypeName? Enum => source.Type == FieldType.Enum ? owner with { Name = owner.Name + Name } : null;

    public IReadOnlyList<Name> Values => source.Values;

    /// <summary>The C# type, where the owner's namespace is not in scope.</summary>
    public string CodeType => (Enum?.ToString() ?? PlainType) + (Optional ? "?" : "");

    /// <summary>The C# type, in the owner's file.</summary>
    public string LocalType => (Enum?.Name ?? PlainType) + (Optional ? "?" : "");

    /// <summary>An index holds only a short text, on some databases.</summary>
    public int? MaxLength =>
        Type switch
        {
            "string" => 200,
            "email" => 254,
            "text" or "url" when Indexed => 500,
            "url" => 2000,
            _ => null,
        };

    /// <summary>The path that a list shows and sorts by: <c>Title</c>, or <c>Project.Name</c>.</summary>
    public string Path => target?.Label is { } label ? $"{Name}{(Optional ? "!" : "")}.{label}" : Property;

    public string SortKey =>
        target?.Label is { } label ? $"{source.Name.Camel}.{Generators.Name.Of(label).Camel}" : FormName;

    /// <summary>A C# value for tests, which differs for each <c>n</c> where the type allows.</summary>
    public string Sample => Enum is null ? source.Type.Sample.Replace("NAME", Label) : $"{Enum.FullName}.{Values[^1]}";

    /// <summary>A constant C# value for tests.</summary>
    public string Example => Enum is null ? source.Type.Example.Replace("NAME", Label) : Sample;

    private string PlainType => source.Type == FieldType.References ? target?.KeyType ?? "int" : source.Type.Code;

    /// <summary>The class and the enums that are declared beside it.</summary>
    public static string[] TypeNames(string owner, IEnumerable<Field> fields) =>
        [owner, .. fields.Where(each => each.Type == FieldType.Enum).Select(each => owner + each.Name)];
}
