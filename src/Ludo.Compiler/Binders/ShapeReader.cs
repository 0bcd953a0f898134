using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Ludo.Compiler;

/// <summary>Reads the type of one parameter, and every type that it holds.</summary>
internal sealed partial class ShapeReader
{
    private const int MaxStructures = 256;

    // A List converts to these.
    private static readonly string[] ListTypes =
    [
        "List",
        "IList",
        "ICollection",
        "IEnumerable",
        "IReadOnlyList",
        "IReadOnlyCollection",
    ];

    // These are filled from a List.
    private static readonly string[] CopiedListTypes =
    [
        "HashSet",
        "SortedSet",
        "ISet",
        "IReadOnlySet",
        "ImmutableList",
        "ImmutableHashSet",
        "ImmutableArray",
    ];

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
        string? FirstArgument(string name) => Find(name)?.ConstructorArguments.FirstOrDefault().Value as string;

        var format = Find("Ludo.AsAttribute");
        var text = format?.ConstructorArguments.FirstOrDefault().Value as string;
        var binder = format?.AttributeClass!.TypeArguments.FirstOrDefault();
        var hasConverter = attributes.Any(IsConverter);
        if ((hasConverter ? OrJsonOnly(type, () => ShapeOf(type, binder)) : ShapeOf(type, binder)) is not { } shape)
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

        if (isPattern)
            shape = WithLeaf(shape, simple => SimpleTypes.WithPattern(simple, text!));

        var isDateTime = leaf is { Kind: ShapeKind.Value, Simple: { Name: "DateTime", Binder: null } };
        var isMarkedWallClock = Find("Ludo.WallClockAttribute") is not null;
        if (isMarkedWallClock && !isDateTime)
        {
            Reject(
                ControllerDiagnostics.BadBindingAttribute,
                symbol,
                $"[WallClock] means nothing for '{symbol.Name}'. "
                    + "It is for a DateTime that has no binder of its own. Remove it, or change the type."
            );
        }

        if (isDateTime && (isMarkedWallClock || HasNoTimeZone(Find(Symbols.Annotations + "Schema.ColumnAttribute"))))
            shape = WithLeaf(shape, SimpleTypes.AsWallClock);

        RejectPrivateRules(symbol, attributes);
        var compare = Find(Symbols.Annotations + "CompareAttribute");
        var displayName = NamedArgument(Find(Symbols.Annotations + "DisplayAttribute"), "Name") as string;
        return new MemberModel(symbol.Name, shape)
        {
            Default = symbol is IParameterSymbol parameter ? DefaultOf(parameter) : null,
            Rules = RulesOf(attributes.Where(found => found != compare)),
            JsonName = FirstArgument("System.Text.Json.Serialization.JsonPropertyNameAttribute"),
            Display = displayName ?? FirstArgument("System.ComponentModel.DisplayNameAttribute"),
            Separator = isSeparator ? text : null,
            IsTrueByDefault =
                symbol is IParameterSymbol { HasExplicitDefaultValue: true, ExplicitDefaultValue: true }
                || InitializerOf(symbol).IsKind(SyntaxKind.TrueLiteralExpression),
            HasConverter = hasConverter,
            IsRequired = Find(Symbols.Annotations + "RequiredAttribute") is not null,
            Control = FirstArgument("Ludo.Forms.InputAttribute") ?? (attributes.Any(MarksHidden) ? "hidden" : null),
            AllowsEmpty = NamedArgument(Find(Symbols.Annotations + "RequiredAttribute"), "AllowEmptyStrings") is true,
            SameAs = compare?.ConstructorArguments is [{ Value: string other }]
                ? (other, NamedArgument(compare, "ErrorMessage") as string)
                : null,
        };
    }

    public Shape? ShapeOf(ITypeSymbol declared, ITypeSymbol? binder = null)
    {
        var type = WithoutNullable(declared);
        var shape = ValueShapeOf(declared);
        if (SimpleTypes.Of(type, binder) is { } simple)
            return shape with { Simple = simple };
        if (type.Is("Ludo.Upload"))
            return shape with { Kind = ShapeKind.Upload };

        Shape? CollectionOf(ShapeKind kind, ITypeSymbol item, bool needsCopy) =>
            ShapeOf(item, binder) is { } inner ? shape with { Kind = kind, Item = inner, NeedsCopy = needsCopy } : null;
        if (type is IArrayTypeSymbol { Rank: 1 } array)
            return CollectionOf(ShapeKind.List, array.ElementType, needsCopy: true);
        if (type is not INamedTypeSymbol named)
            return null;
        Shape? Structure() => ReadStructure(named) ? shape with { Kind = ShapeKind.Structure } : null;
        if (!type.FullName().StartsWith("System.Collections.", StringComparison.Ordinal))
            return HasConverter(type) ? OrJsonOnly(declared, Structure) : Structure();
        var isMap = type.Name is "Dictionary" or "IDictionary" or "IReadOnlyDictionary" or "SortedDictionary";
        if (isMap && named.TypeArguments is [var key, var value] && SimpleTypes.Of(key, null) is { } keys)
        {
            var map = CollectionOf(ShapeKind.Map, value, needsCopy: type.Name == "SortedDictionary");
            return map is null ? null : map with { Simple = keys };
        }

        if (named.TypeArguments is not [var itemType])
            return null;
        if (ListTypes.Contains(type.Name))
            return CollectionOf(ShapeKind.List, itemType, needsCopy: false);

        return CopiedListTypes.Contains(type.Name) ? CollectionOf(ShapeKind.List, itemType, needsCopy: true) : null;
    }

    public static string? DefaultOf(IParameterSymbol parameter) =>
        parameter.HasExplicitDefaultValue
            ? Code.Constant(
                parameter.ExplicitDefaultValue,
                parameter.ExplicitDefaultValue is null ? parameter.Type : WithoutNullable(parameter.Type)
            )
            : null;

    private static Shape ValueShapeOf(ITypeSymbol declared)
    {
        var type = WithoutNullable(declared);
        return new Shape(ShapeKind.Value, type.ToCode(), type.IsValueType)
        {
            IsNullable = type.IsValueType
                ? !ReferenceEquals(type, declared)
                : declared.NullableAnnotation != NullableAnnotation.NotAnnotated,
        };
    }

    private static object? NamedArgument(AttributeData? attribute, string name) =>
        attribute?.NamedArguments.FirstOrDefault(pair => pair.Key == name).Value.Value;

    private static bool MarksHidden(AttributeData attribute) =>
        attribute.AttributeClass?.FullName()
            is Symbols.Annotations + "KeyAttribute"
                or Symbols.Annotations + "ConcurrencyCheckAttribute"
                or Symbols.Annotations + "TimestampAttribute"
                or "Microsoft.AspNetCore.Mvc.HiddenInputAttribute";

    private static bool HasNoTimeZone(AttributeData? column) =>
        NamedArgument(column, "TypeName") is string type
        && type.EndsWith("without time zone", StringComparison.OrdinalIgnoreCase);

    private static Shape WithLeaf(Shape shape, Func<SimpleType, SimpleType> change)
    {
        if (shape.Item is { } item)
            return shape with { Item = WithLeaf(item, change) };

        return shape with
        {
            Simple = change(shape.Simple!),
        };
    }

    // Services, entities' contexts and the like have a base in the platform or in Ludo.
    private static bool IsPlainData(INamedTypeSymbol type)
    {
        if (type.TypeKind is not (TypeKind.Class or TypeKind.Struct))
            return false;
        if (type.IsAbstract || type.IsRefLikeType || type.IsStatic)
            return false;

        var hierarchy = type.AndBases()
            .Where(each => each.SpecialType is not (SpecialType.System_Object or SpecialType.System_ValueType))
            .ToList();
        return hierarchy.Count > 0 && !hierarchy.Exists(IsFrameworkType);
    }

    // What is internal to a library is out of the application's reach.
    private static bool CanName(ISymbol symbol) =>
        symbol.ContainingAssembly is ISourceAssemblySymbol source
            ? source.Compilation.CanName(symbol)
            : symbol.DeclaredAccessibility == Accessibility.Public;

    private static bool IsFrameworkType(ITypeSymbol type) =>
        type.FullName().Split('.') is ["System" or "Microsoft", _, ..] || type.ContainingAssembly.Name == "Ludo";

    private static bool IsSettable(ISymbol member) =>
        member
            is IPropertySymbol { SetMethod.DeclaredAccessibility: Accessibility.Public }
                or IFieldSymbol { IsReadOnly: false };

    public static bool SetsRequiredMembers(IMethodSymbol constructor) =>
        constructor.GetAttributes().Any(found => found.AttributeClass?.Name == "SetsRequiredMembersAttribute");

    public static IMethodSymbol? ConstructorOf(INamedTypeSymbol type) =>
        type
            .InstanceConstructors.Where(found => found.DeclaredAccessibility == Accessibility.Public)
            .OrderByDescending(found =>
                found.GetAttributes().Any(attribute => attribute.AttributeClass?.Name == "JsonConstructorAttribute")
            )
            .ThenByDescending(found => found.Parameters.IsEmpty && !(type.IsValueType && found.IsImplicitlyDeclared))
            .ThenByDescending(found => found.Parameters.Length)
            .FirstOrDefault();

    public static bool IsRequired(ISymbol member) =>
        member is IPropertySymbol { IsRequired: true } or IFieldSymbol { IsRequired: true };

    private static string? GetterOf(ISymbol? member) =>
        member is IFieldSymbol or IPropertySymbol { GetMethod.DeclaredAccessibility: Accessibility.Public }
            ? member.Name
            : null;

    private bool ReadStructure(INamedTypeSymbol type, bool mayBeEmpty = false)
    {
        if (seen.Count == MaxStructures)
            return false;
        if (type.IsAbstract)
            return ReadAbstract(type);
        if (!IsPlainData(type) || ConstructorOf(type) is not { } constructor)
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
        List<string> arguments = [];
        List<string> properties = [];
        List<(string, string, bool)> copied = [];
        ISymbol? uncopied = null;
        foreach (var parameter in constructor.Parameters)
        {
            var sameName = declared.Find(same => same.Key.Equals(parameter.Name, StringComparison.OrdinalIgnoreCase));
            declared.Remove(sameName);
            List<AttributeData> attributes =
            [
                .. parameter.GetAttributes(),
                .. sameName?.SelectMany(member => member.GetAttributes()) ?? [],
            ];
            var getter =
                sameName is not null
                && SymbolEqualityComparer.Default.Equals(sameName.Last().DeclaredType(), parameter.Type)
                    ? GetterOf(sameName.Last())
                    : null;
            if (getter is null)
                uncopied ??= parameter;
            else if (IsUnbound(attributes))
                copied.Add((parameter.Name, getter, true));
            if (IsUnbound(attributes))
                arguments.Add(
                    $"{CodeWriter.Identifier(parameter.Name)}: "
                        + $"{DefaultOf(parameter) ?? $"default({parameter.Type.ToCode()})"}"
                );
            else if (Bindable(parameter, parameter.Type, attributes, type) is { } member)
                members.Add(member with { IsInConstructor = true, Getter = getter });
            if (sameName?.Last() is IPropertySymbol { IsRequired: true } && !SetsRequiredMembers(constructor))
                Reject(
                    ControllerDiagnostics.UnboundMember,
                    parameter,
                    $"'{parameter.Name}' of {type.Name} is both required and set by the constructor. Remove 'required'."
                );
        }

        foreach (var same in declared)
        {
            var symbol = same.Last();
            if (symbol is IPropertySymbol { SetMethod: not null } && (!IsSettable(symbol) || GetterOf(symbol) is null))
                uncopied ??= symbol;
            if (!IsSettable(symbol))
                continue;
            var attributes = same.SelectMany(member => member.GetAttributes()).ToList();
            if (IsUnbound(attributes) && GetterOf(symbol) is { } getter)
                copied.Add((symbol.Name, getter, false));
            if (!IsUnbound(attributes))
            {
                if (Bindable(symbol, symbol.DeclaredType(), attributes, type) is { } member)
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

        var badCompare = members.Find(member =>
            member.SameAs is { } same && !members.Any(other => other.Name == same.Other)
        );
        if (badCompare is not null)
        {
            Reject(
                ControllerDiagnostics.BadBindingAttribute,
                type.GetMembers(badCompare.Name).FirstOrDefault() ?? type,
                $"[Compare] names '{badCompare.SameAs!.Value.Other}', which is not a bound member of {type.Name}. "
                    + Suggestions.DidYouMean(
                        badCompare.SameAs.Value.Other,
                        members.Select(member => member.Name),
                        "Name another member."
                    )
            );
        }

        var ownAttributes = type.AndBases().SelectMany(each => each.GetAttributes()).ToList();
        RejectPrivateRules(type, ownAttributes);
        var rules = RulesOf(ownAttributes);
        var structure = new StructureModel(type.ToCode(), [.. members], [.. arguments], [.. properties], rules)
        {
            Validators = [.. ValidatorsOf(type)],
            Derived = ReadDerived(type),
            Copied = [.. copied],
            Uncopied = uncopied is null ? null : (uncopied.Name, SymbolPath.Of(uncopied)),
        };
        Structures.Add(structure);
        return members.Count > 0 || mayBeEmpty || structure.Derived is not null;
    }

    private MemberModel? Bindable(ISymbol symbol, ITypeSymbol type, List<AttributeData> attributes, ITypeSymbol owner)
    {
        var member = Member(symbol, type, attributes);
        if (member is null)
        {
            var typeName = type.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat);
            var fix =
                type.Name == "IFormFile"
                    ? "Use Upload."
                    : "Mark it [NoBinding], give it [As<YourBinder>] or [JsonConverter], or change its type.";
            Reject(
                ControllerDiagnostics.UnboundMember,
                symbol,
                $"'{symbol.Name}' of {owner.Name} is a {typeName}, which cannot be read from a request. {fix}"
            );
        }

        return member;
    }

    private void Reject(DiagnosticDescriptor kind, ISymbol symbol, string message) =>
        Error ??= new DiagnosticInfo(kind, default, message) { Declaration = SymbolPath.Of(symbol) };
}
