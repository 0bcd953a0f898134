using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Ludo.Compiler;

/// <summary>Reads the type of one parameter, and every type that it holds.</summary>
internal sealed class ShapeReader
{
    private const string Annotations = "System.ComponentModel.DataAnnotations.";
    private const int MaxStructures = 256;

    private readonly HashSet<string> seen = [];

    public List<StructureModel> Structures { get; } = [];

    /// <summary>The first member or attribute that cannot be bound as it is written.</summary>
    public DiagnosticInfo? Error { get; private set; }

    public static ITypeSymbol WithoutNullable(ITypeSymbol type) =>
        type is INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } nullable
            ? nullable.TypeArguments[0]
            : type;

    public static bool IsUnbound(IEnumerable<AttributeData> attributes) =>
        attributes.Any(found => found.AttributeClass.Is("Ludo.NoBindingAttribute"));

    /// <summary>Null for a type that no request can fill.</summary>
    public MemberModel? Member(ISymbol symbol, ITypeSymbol type, IReadOnlyList<AttributeData> attributes)
    {
        AttributeData? Find(string name) => attributes.FirstOrDefault(found => found.AttributeClass.Is(name));
        var format = Find("Ludo.AsAttribute");
        var text = format?.ConstructorArguments.FirstOrDefault().Value as string;
        var binder = format?.AttributeClass!.TypeArguments.FirstOrDefault();
        if (ShapeOf(type, binder) is not { } shape)
            return null;

        var leaf = shape.AndItems().Last();
        var isPattern =
            leaf.Simple?.Name is "DateOnly" or "TimeOnly" or "DateTime" or "DateTimeOffset"
            && text?.Any(char.IsLetter) == true;
        var isSeparator =
            !isPattern && shape is { Kind: ShapeKind.List, Item.Kind: ShapeKind.Value } && text is { Length: > 0 };
        if (isPattern && SimpleTypes.PatternError(text!, leaf.Simple!.Name) is { } why)
            Reject(ControllerDiagnostics.BadBindingAttribute, symbol, why);
        if (format is not null && !isPattern && !isSeparator && leaf.Simple?.Binder is null)
        {
            Reject(
                ControllerDiagnostics.BadBindingAttribute,
                symbol,
                binder is null
                    ? $"[As(\"{text}\")] means nothing for '{symbol.Name}'. "
                        + "It gives the pattern of a date or a time, or the separator of a list; for more, use "
                        + "[As<YourBinder>]."
                    : $"{binder.Name} cannot read '{symbol.Name}'. "
                        + $"Make it implement IBinder<T> for the type of that value, or of its items."
            );
        }

        var compare = Find(Annotations + "CompareAttribute");
        return new MemberModel(symbol.Name, isPattern ? WithPattern(shape, text!) : shape)
        {
            Default = symbol is IParameterSymbol parameter ? DefaultOf(parameter) : null,
            Rules = RulesOf(attributes.Where(found => found != compare)),
            JsonName =
                Find("System.Text.Json.Serialization.JsonPropertyNameAttribute")
                    ?.ConstructorArguments.FirstOrDefault()
                    .Value as string,
            Display =
                Named(Find(Annotations + "DisplayAttribute"), "Name") as string
                ?? Find("System.ComponentModel.DisplayNameAttribute")?.ConstructorArguments.FirstOrDefault().Value
                    as string,
            Separator = isSeparator ? text : null,
            AllowsEmpty = Named(Find(Annotations + "RequiredAttribute"), "AllowEmptyStrings") is true,
            SameAs = compare?.ConstructorArguments is [{ Value: string other }]
                ? (other, Named(compare, "ErrorMessage") as string)
                : null,
        };
    }

    public Shape? ShapeOf(ITypeSymbol declared, ITypeSymbol? binder = null)
    {
        var type = WithoutNullable(declared);
        var shape = new Shape(ShapeKind.Value, type.ToCode(), type.IsValueType)
        {
            IsNullable = type.IsValueType
                ? !ReferenceEquals(type, declared)
                : declared.NullableAnnotation != NullableAnnotation.NotAnnotated,
        };
        if (SimpleTypes.Of(type, binder) is { } simple)
            return shape with { Simple = simple };
        if (type.Is("Ludo.Upload"))
            return shape with { Kind = ShapeKind.Upload };

        Shape? Holding(ShapeKind kind, ITypeSymbol item, bool needsCopy) =>
            ShapeOf(item, binder) is { } inner ? shape with { Kind = kind, Item = inner, NeedsCopy = needsCopy } : null;
        if (type is IArrayTypeSymbol { Rank: 1 } array)
            return Holding(ShapeKind.List, array.ElementType, needsCopy: true);
        if (type is not INamedTypeSymbol named)
            return null;
        if (!type.FullName().StartsWith("System.Collections.", StringComparison.Ordinal))
            return ReadStructure(named) ? shape with { Kind = ShapeKind.Structure } : null;
        return (type.Name, named.TypeArguments) switch
        {
            (
                "List"
                    or "IList"
                    or "ICollection"
                    or "IEnumerable"
                    or "IReadOnlyList"
                    or "IReadOnlyCollection",
                [var item]
            ) => Holding(ShapeKind.List, item, false),
            (
                "HashSet"
                    or "SortedSet"
                    or "ISet"
                    or "IReadOnlySet"
                    or "ImmutableList"
                    or "ImmutableHashSet"
                    or "ImmutableArray",
                [var item]
            ) => Holding(ShapeKind.List, item, needsCopy: true),
            ("Dictionary" or "IDictionary" or "IReadOnlyDictionary" or "SortedDictionary", [var key, var item])
                when SimpleTypes.Of(key, null) is { } keys => Holding(
                ShapeKind.Map,
                item,
                type.Name == "SortedDictionary"
            )
                is { } map
                ? map with
                {
                    Simple = keys,
                }
                : null,
            _ => null,
        };
    }

    public static string? DefaultOf(IParameterSymbol parameter) =>
        parameter.HasExplicitDefaultValue
            ? Code.Constant(
                parameter.ExplicitDefaultValue,
                parameter.ExplicitDefaultValue is null ? parameter.Type : WithoutNullable(parameter.Type)
            )
            : null;

    private static object? Named(AttributeData? attribute, string name) =>
        attribute?.NamedArguments.FirstOrDefault(pair => pair.Key == name).Value.Value;

    private static Shape WithPattern(Shape shape, string pattern) =>
        shape.Item is { } item
            ? shape with
            {
                Item = WithPattern(item, pattern),
            }
            : shape with
            {
                Simple = SimpleTypes.WithPattern(shape.Simple!, pattern),
            };

    // [Required] comes first, since nothing more is said of a value that is missing.
    private static EquatableArray<string> RulesOf(IEnumerable<AttributeData> attributes) =>
        [
            .. attributes
                .Where(found =>
                    found is { AttributeConstructor: not null, AttributeClass: { } type }
                    && type.DerivesFrom(Annotations + "ValidationAttribute")
                )
                .OrderBy(found => !found.AttributeClass.Is(Annotations + "RequiredAttribute"))
                .Select(found =>
                    $"new({AttributeCode.Create(found)}, {CodeWriter.Literal(Named(found, "ErrorMessage") as string)})"
                ),
        ];

    // Services, entities' contexts and the like have a base in the platform or in Ludo.
    private static bool IsPlainData(INamedTypeSymbol type) =>
        type
            is { TypeKind: TypeKind.Class or TypeKind.Struct, IsAbstract: false, IsRefLikeType: false, IsStatic: false }
        && type.AndBases()
            .Where(each => each.SpecialType is not (SpecialType.System_Object or SpecialType.System_ValueType))
            .ToList()
            is [_, ..] own
        && own.All(each =>
            each.FullName().Split('.') is not ["System" or "Microsoft", _, ..] && each.ContainingAssembly.Name != "Ludo"
        );

    private static IMethodSymbol? ConstructorOf(INamedTypeSymbol type) =>
        type
            .InstanceConstructors.Where(found => found.DeclaredAccessibility == Accessibility.Public)
            .OrderByDescending(found =>
                found.GetAttributes().Any(attribute => attribute.AttributeClass?.Name == "JsonConstructorAttribute")
            )
            .ThenByDescending(found => found.Parameters.IsEmpty && !(type.IsValueType && found.IsImplicitlyDeclared))
            .ThenByDescending(found => found.Parameters.Length)
            .FirstOrDefault();

    // An empty string or null! only silences the compiler, and is not a default.
    private static bool HasInitializer(ISymbol member) =>
        member
            .DeclaringSyntaxReferences.Select(reference =>
                reference.GetSyntax() switch
                {
                    PropertyDeclarationSyntax property => property.Initializer?.Value,
                    VariableDeclaratorSyntax variable => variable.Initializer?.Value,
                    _ => null,
                }
            )
            .Any(value =>
                value is not null
                && !value.IsKind(SyntaxKind.SuppressNullableWarningExpression)
                && value.ToString() is not ("\"\"" or "string.Empty" or "String.Empty")
            );

    private static bool IsRequired(ISymbol member) =>
        member is IPropertySymbol { IsRequired: true } or IFieldSymbol { IsRequired: true };

    private static ITypeSymbol TypeOf(ISymbol member) =>
        member is IPropertySymbol property ? property.Type : ((IFieldSymbol)member).Type;

    private static string? GetterOf(ISymbol? member) =>
        member is IFieldSymbol or IPropertySymbol { GetMethod.DeclaredAccessibility: Accessibility.Public }
            ? member.Name
            : null;

    private bool ReadStructure(INamedTypeSymbol type)
    {
        if (!IsPlainData(type) || ConstructorOf(type) is not { } constructor || seen.Count == MaxStructures)
            return false;
        if (!seen.Add(type.ToCode()))
            return true;

        // What a derived class overrides or hides keeps the attributes of both.
        var declared = type.AndBases()
            .Reverse()
            .SelectMany(each => each.GetMembers())
            .Where(member =>
                member is IFieldSymbol or IPropertySymbol { IsIndexer: false }
                && member is { IsStatic: false, DeclaredAccessibility: Accessibility.Public }
            )
            .GroupBy(member => member.Name, StringComparer.OrdinalIgnoreCase)
            .ToList();
        List<MemberModel> members = [];
        List<string> arguments = [],
            properties = [];
        foreach (var parameter in constructor.Parameters)
        {
            var twin = declared.Find(same => same.Key.Equals(parameter.Name, StringComparison.OrdinalIgnoreCase));
            declared.Remove(twin);
            List<AttributeData> attributes =
            [
                .. parameter.GetAttributes(),
                .. twin?.SelectMany(member => member.GetAttributes()) ?? [],
            ];
            var getter =
                twin is not null && SymbolEqualityComparer.Default.Equals(TypeOf(twin.Last()), parameter.Type)
                    ? GetterOf(twin.Last())
                    : null;
            if (IsUnbound(attributes))
                arguments.Add(
                    $"{CodeWriter.Identifier(parameter.Name)}: "
                        + $"{DefaultOf(parameter) ?? $"default({parameter.Type.ToCode()})"}"
                );
            else if (Bindable(parameter, parameter.Type, attributes, type) is { } member)
                members.Add(member with { IsInConstructor = true, Getter = getter });
            if (
                twin?.Last() is IPropertySymbol { IsRequired: true }
                && !constructor
                    .GetAttributes()
                    .Any(found => found.AttributeClass?.Name == "SetsRequiredMembersAttribute")
            )
                Reject(
                    ControllerDiagnostics.UnboundMember,
                    parameter,
                    $"'{parameter.Name}' of {type.Name} is both required and set by the constructor. Remove 'required'."
                );
        }

        foreach (var same in declared)
        {
            var symbol = same.Last();
            if (
                symbol
                is not (
                    IPropertySymbol { SetMethod.DeclaredAccessibility: Accessibility.Public }
                    or IFieldSymbol { IsReadOnly: false }
                )
            )
                continue;
            var attributes = same.SelectMany(member => member.GetAttributes()).ToList();
            if (!IsUnbound(attributes))
            {
                if (Bindable(symbol, TypeOf(symbol), attributes, type) is { } member)
                    members.Add(
                        member with
                        {
                            Getter = GetterOf(symbol),
                            HasInitializer =
                                GetterOf(symbol) is not null && !IsRequired(symbol) && HasInitializer(symbol),
                        }
                    );
            }
            else if (IsRequired(symbol))
            {
                properties.Add($"{CodeWriter.Identifier(symbol.Name)} = default");
            }
        }

        if (
            members.Find(member => member.SameAs is { } same && !members.Any(other => other.Name == same.Other)) is
            { } stray
        )
        {
            Reject(
                ControllerDiagnostics.BadBindingAttribute,
                type.GetMembers(stray.Name).FirstOrDefault() ?? type,
                $"[Compare] names '{stray.SameAs!.Value.Other}', which is not a bound member of {type.Name}. "
                    + Suggestions.DidYouMean(
                        stray.SameAs.Value.Other,
                        members.Select(member => member.Name),
                        "Name another member."
                    )
            );
        }

        var rules = RulesOf(type.AndBases().SelectMany(each => each.GetAttributes()));
        Structures.Add(new StructureModel(type.ToCode(), [.. members], [.. arguments], [.. properties], rules));
        return members.Count > 0;
    }

    private MemberModel? Bindable(ISymbol symbol, ITypeSymbol type, List<AttributeData> attributes, ITypeSymbol owner)
    {
        var member = Member(symbol, type, attributes);
        if (member is null)
        {
            Reject(
                ControllerDiagnostics.UnboundMember,
                symbol,
                $"'{symbol.Name}' of {owner.Name} is a "
                    + $"{type.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat)}, "
                    + "which cannot be read from a request. "
                    + (
                        type.Name == "IFormFile"
                            ? "Use Upload."
                            : "Mark it [NoBinding], give it [As<YourBinder>], or change its type."
                    )
            );
        }

        return member;
    }

    private void Reject(DiagnosticDescriptor kind, ISymbol symbol, string message) =>
        Error ??= new DiagnosticInfo(kind, default, message) { Declaration = SymbolPath.Of(symbol) };
}
