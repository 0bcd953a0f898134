namespace Ludo.Compiler;

/// <summary>A parameter of an action or an interceptor.</summary>
/// <param name="Name">As declared.</param>
/// <param name="Kind">Where its argument comes from.</param>
/// <param name="Type">Its type in C#.</param>
/// <param name="Display">Its type for messages.</param>
/// <param name="Value">The type of the value, or of each item of a list.</param>
/// <param name="IsNullable">Whether null stands for a missing value.</param>
/// <param name="Default">Its declared default, in C#.</param>
/// <param name="Declaration">Null for a parameter of a library.</param>
internal sealed record ParameterModel(
    string Name,
    ParameterKind Kind,
    string Type,
    string Display,
    SimpleType? Value,
    bool IsNullable,
    string? Default,
    SymbolPath? Declaration
)
{
    /// <summary>How it is read from a request; null if it is not.</summary>
    public MemberModel? Input { get; init; }

    /// <summary>The records and classes that its type holds.</summary>
    public EquatableArray<StructureModel> Structures { get; init; }

    /// <summary>
    /// What exactly keeps it from being bound, if that is known. It has a declaration, and no span yet.
    /// </summary>
    public DiagnosticInfo? Error { get; init; }

    /// <summary>Whether a parameter of the kind <c>Form</c> is a <c>Patch&lt;T&gt;</c>.</summary>
    public bool IsPatch { get; init; }

    /// <summary>The validators of all the types that it holds.</summary>
    public IEnumerable<Construction> Validators => Structures.SelectMany(structure => structure.Validators);

    /// <summary>Its own shape, and that of everything in it.</summary>
    public IEnumerable<Shape> Shapes =>
        Input is null
            ? []
            : Structures
                .SelectMany(structure => structure.Members)
                .Prepend(Input)
                .SelectMany(member => member.Shape.AndItems());

    /// <summary>The members of a record or a form.</summary>
    public IEnumerable<MemberModel> OwnMembers =>
        Structures.Where(structure => structure.Type == Input!.Shape.Type).SelectMany(structure => structure.Members);

    /// <summary>The simple members of a record or a form, as the parameters that a route's path may fill.</summary>
    public IEnumerable<ParameterModel> Members =>
        from member in OwnMembers
        where member.Shape.Kind == ShapeKind.Value
        select new ParameterModel(
            member.FieldName,
            ParameterKind.Value,
            member.Shape.FullType,
            member.Shape.Simple!.Name,
            member.Shape.Simple,
            false,
            null,
            Declaration
        );

    public bool IsList => Kind is ParameterKind.List or ParameterKind.Collection;

    public bool IsNamed(string name) => Name.Equals(name, StringComparison.OrdinalIgnoreCase);
}

/// <summary>Where an argument comes from.</summary>
internal enum ParameterKind
{
    Unbound,

    /// <summary>One value of the request.</summary>
    Value,

    /// <summary>A repeated value, in a type that a <c>List</c> converts to.</summary>
    List,

    /// <summary>A repeated value, in an array or a set.</summary>
    Collection,

    /// <summary>A file, a record, a dictionary, or a list of these.</summary>
    Structure,

    /// <summary>A <c>Form&lt;T&gt;</c>.</summary>
    Form,

    Request,
    Context,
    Cancellation,

    /// <summary>The failure, for <c>[Catch]</c> and <c>[Finally]</c>.</summary>
    Exception,

    /// <summary>The result, for <c>[After]</c>.</summary>
    Result,
}

/// <summary>A type whose values are one piece of text.</summary>
/// <param name="Type">In C#, never nullable.</param>
/// <param name="Name">Its name in .NET, such as <c>Int64</c>.</param>
/// <param name="Kind">The family that it is in.</param>
/// <param name="Format">The <c>IValueFormat</c> that reads and writes it.</param>
/// <param name="IsStruct">Whether it is a value type.</param>
/// <param name="Members">An enum's names.</param>
internal sealed record SimpleType(
    string Type,
    string Name,
    SimpleKind Kind,
    string Format,
    bool IsStruct,
    EquatableArray<string> Members = default
)
{
    public static readonly SimpleType Text = new(
        "string",
        "String",
        SimpleKind.Text,
        Code.Services + "TextFormat",
        IsStruct: false
    );

    /// <summary>Whether it is a <c>[Flags]</c> enum, which is read from any number of values.</summary>
    public bool IsFlags { get; init; }

    /// <summary>Whether only a JSON converter can read it.</summary>
    public bool IsJsonOnly { get; init; }

    /// <summary>The pattern of its <c>[As]</c>.</summary>
    public string? Pattern { get; init; }

    /// <summary>The binder of its <c>[As]</c>, in C#.</summary>
    public string? Binder { get; init; }

    /// <summary>The type arguments of the runtime's readers and writers.</summary>
    public string TypeArguments => $"<{Type}, {Format}>";
}

internal enum SimpleKind
{
    Text,
    Flag,
    Integer,
    Number,
    Enum,
    Other,
}
