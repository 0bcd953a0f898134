namespace Ludo.Compiler;

internal enum ShapeKind
{
    Value,
    Upload,
    List,
    Map,
    Structure,
}

/// <summary>How a type is read from a request.</summary>
/// <param name="Kind">The family that it is in.</param>
/// <param name="Type">In C#, never nullable.</param>
/// <param name="IsStruct">Whether it is a value type.</param>
internal sealed record Shape(ShapeKind Kind, string Type, bool IsStruct)
{
    public bool IsNullable { get; init; }

    /// <summary>The type of a value, or of a map's keys.</summary>
    public SimpleType? Simple { get; init; }

    /// <summary>The items of a list, or the values of a map.</summary>
    public Shape? Item { get; init; }

    /// <summary>Whether it is a collection that a <c>List</c> or a <c>Dictionary</c> does not convert to.</summary>
    public bool NeedsCopy { get; init; }

    public string FullType => IsNullable && IsStruct ? Type + "?" : Type;

    public bool IsText => this is { Kind: ShapeKind.Value, Simple.Kind: SimpleKind.Text };

    public IEnumerable<Shape> AndItems() => Item is null ? [this] : Item.AndItems().Prepend(this);
}

/// <summary>A parameter, a property or a field that takes its value from a request.</summary>
/// <param name="Name">As declared.</param>
/// <param name="Shape">Its type.</param>
internal sealed record MemberModel(string Name, Shape Shape)
{
    /// <summary>A parameter's default, in C#.</summary>
    public string? Default { get; init; }

    /// <summary>C# that makes each of its validation rules.</summary>
    public EquatableArray<string> Rules { get; init; }

    public string? JsonName { get; init; }

    public string? Display { get; init; }

    /// <summary>What separates a list's items in one value.</summary>
    public string? Separator { get; init; }

    /// <summary>Whether an empty text is a value.</summary>
    public bool AllowsEmpty { get; init; }

    /// <summary>The member that <c>[Compare]</c> names, and its message.</summary>
    public (string Other, string? Message)? SameAs { get; init; }

    /// <summary>Whether it is marked <c>[Required]</c>.</summary>
    public bool IsRequired { get; init; }

    /// <summary>Whether it has a <c>[JsonConverter]</c> of its own.</summary>
    public bool HasConverter { get; init; }

    /// <summary>The control that an attribute asks for, such as <c>hidden</c>.</summary>
    public string? Control { get; init; }

    public bool IsInConstructor { get; init; }

    /// <summary>Whether it has an initial value, which it keeps when the request has none.</summary>
    public bool HasInitializer { get; init; }

    /// <summary>Whether its default or its initial value is the literal <c>true</c>.</summary>
    public bool IsTrueByDefault { get; init; }

    /// <summary>The property or field through which a form is filled, if it can be read.</summary>
    public string? Getter { get; init; }

    /// <summary>The C# for its value where there is none to give it.</summary>
    public string StandIn =>
        Default
        ?? Shape switch
        {
            { IsNullable: false, IsText: true } => "\"\"",
            { IsNullable: false, Kind: ShapeKind.List } => BindingCode.ListOf(
                Shape,
                $"new {Shape.Item!.FullType}[] {{ }}"
            ),
            _ => $"default({Shape.FullType})",
        };

    /// <summary>Its name in a form.</summary>
    public string FieldName => FieldNameOf(Name);

    /// <summary>A name of C# as a form or a message's key spells it.</summary>
    public static string FieldNameOf(string name) =>
        name.All(c => !char.IsLower(c)) ? name.ToLowerInvariant() : char.ToLowerInvariant(name[0]) + name.Substring(1);
}

/// <summary>A record, class or struct that is bound member by member.</summary>
/// <param name="Type">In C#.</param>
/// <param name="Members">What the request may set.</param>
/// <param name="UnboundArguments">The constructor's arguments that it may not, in C#.</param>
/// <param name="UnboundProperties">The same for <c>required</c> properties.</param>
/// <param name="Rules">The validation rules of the type itself.</param>
internal sealed record StructureModel(
    string Type,
    EquatableArray<MemberModel> Members,
    EquatableArray<string> UnboundArguments,
    EquatableArray<string> UnboundProperties,
    EquatableArray<string> Rules
)
{
    /// <summary>The classes of its <c>[ValidatedBy]</c>.</summary>
    public EquatableArray<Construction> Validators { get; init; }

    /// <summary>What its <c>[JsonDerivedType]</c> say, if it has any.</summary>
    public DerivedTypes? Derived { get; init; }

    /// <summary>The <c>[NoBinding]</c> members that a copy takes over.</summary>
    public EquatableArray<(string Name, string Getter, bool IsInConstructor)> Copied { get; init; }

    /// <summary>A member that a copy would lose, or null.</summary>
    public (string Name, SymbolPath? Declaration)? Uncopied { get; init; }

    /// <summary>The C# that makes one, from its named arguments and the assignments of its properties.</summary>
    public string Creation(IEnumerable<string> arguments, IEnumerable<string> properties) =>
        $"new {Type}({string.Join(", ", arguments.Concat(UnboundArguments))}) "
        + $"{{ {string.Join(", ", properties.Concat(UnboundProperties))} }}";

    /// <summary>The C# that makes one.</summary>
    /// <param name="valueOf">The C# for a member's value.</param>
    /// <param name="isSet">Whether a member that the constructor does not take is given its value.</param>
    public string Creation(Func<MemberModel, string> valueOf, Func<MemberModel, bool> isSet)
    {
        var arguments = Members
            .Where(member => member.IsInConstructor)
            .Select(member => $"{CodeWriter.Identifier(member.Name)}: {valueOf(member)}");
        var properties = Members
            .Where(member => !member.IsInConstructor && isSet(member))
            .Select(member => $"{CodeWriter.Identifier(member.Name)} = {valueOf(member)}");
        return Creation(arguments, properties);
    }

    /// <summary>The same type, whose <c>[NoBinding]</c> members are taken from a variable when one is made.</summary>
    public StructureModel CopyingFrom(string source)
    {
        EquatableArray<string> Replace(IEnumerable<string> defaults, bool inConstructor, string sign)
        {
            var copied = Copied
                .Where(member => member.IsInConstructor == inConstructor)
                .ToDictionary(member => CodeWriter.Identifier(member.Name) + sign, member => member.Getter);
            return
            [
                .. defaults.Where(code => !copied.Keys.Any(start => code.StartsWith(start, StringComparison.Ordinal))),
                .. copied.Select(pair => $"{pair.Key}{source}.{CodeWriter.Identifier(pair.Value)}"),
            ];
        }

        return this with
        {
            UnboundArguments = Replace(UnboundArguments, inConstructor: true, ": "),
            UnboundProperties = Replace(UnboundProperties, inConstructor: false, " = "),
        };
    }
}

/// <summary>The types that a request chooses among.</summary>
/// <param name="Member">The name of the discriminator.</param>
/// <param name="Types">Each value of the discriminator, and its type in C#.</param>
/// <param name="IsAbstract">Whether the base itself cannot be made.</param>
internal sealed record DerivedTypes(string Member, EquatableArray<(string Name, string Type)> Types, bool IsAbstract);
