using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Ludo.Compiler;

/// <summary>Pairs the members of a <c>[FormFor]</c> type with those of its entity, and checks their types.</summary>
internal sealed class MappingReader(
    Compilation compilation,
    List<StructureModel> structures,
    List<DiagnosticInfo> diagnostics
)
{
    private const string Unique = "Ludo.Forms.UniqueAttribute";
    private const string SkipIt = "If it is not to be saved, mark it [NotSaved].";

    private readonly Dictionary<(string Form, string Entity), MappingModel?> mappings = [];

    /// <summary>The mappings of a form and of the types in it. None if it has no entity.</summary>
    public IEnumerable<MappingModel> Read(INamedTypeSymbol form)
    {
        var attribute = form.GetAttributes()
            .FirstOrDefault(found => found.AttributeClass.Is("Ludo.Data.FormForAttribute"));
        if (attribute?.AttributeClass!.TypeArguments is not [INamedTypeSymbol { TypeKind: TypeKind.Class } entity])
        {
            if (attribute is null)
                RejectIdleUnique(form);
            return [];
        }

        var root = Map(form, entity)!;
        return mappings.Values.Select(each => ReferenceEquals(each, root) ? root with { IsRoot = true } : each!);
    }

    // A record declares a member twice: as a parameter, and as a property.
    private static List<ISymbol> Declarations(INamedTypeSymbol form, string name) =>
        [
            .. (ShapeReader.ConstructorOf(form)?.Parameters ?? []).Where(parameter => parameter.Name == name),
            .. form.AndBases().SelectMany(each => each.GetMembers(name)),
        ];

    private static AttributeData? Attribute(IEnumerable<ISymbol> symbols, params string[] names) =>
        symbols
            .SelectMany(symbol => symbol.GetAttributes())
            .FirstOrDefault(found => names.Any(name => found.AttributeClass.Is(name)));

    private static bool IsPassword(List<ISymbol> declarations) =>
        Attribute(declarations, "System.ComponentModel.DataAnnotations.DataTypeAttribute")?.ConstructorArguments
            is [var kind]
        && kind.ToCSharpString().EndsWith(".Password", StringComparison.Ordinal);

    private static bool AreSame(ITypeSymbol first, ITypeSymbol second) =>
        SymbolEqualityComparer.Default.Equals(ShapeReader.WithoutNullable(first), ShapeReader.WithoutNullable(second));

    private static bool IsMarkedNullable(ITypeSymbol type) => type.NullableAnnotation == NullableAnnotation.Annotated;

    private static string Show(ITypeSymbol type) => type.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat);

    private static IEnumerable<ISymbol> RequiredMembers(INamedTypeSymbol entity) =>
        ShapeReader.ConstructorOf(entity) is { } constructor && ShapeReader.SetsRequiredMembers(constructor)
            ? []
            : entity.AndBases().SelectMany(each => each.GetMembers()).Where(ShapeReader.IsRequired);

    // What an entity cannot be made without: its required members, and those that its constructor takes.
    private static IEnumerable<ISymbol> NeededMembers(INamedTypeSymbol entity) =>
        (ShapeReader.ConstructorOf(entity)?.Parameters ?? [])
            .Where(parameter => !parameter.IsOptional)
            .Select(parameter => entity.Property(parameter.Name))
            .OfType<ISymbol>()
            .Concat(RequiredMembers(entity));

    // The names that EF Core takes for a child's foreign key.
    private static IEnumerable<string> KeysTo(ITypeSymbol parent, ITypeSymbol child)
    {
        var classes = parent.AndBases().ToList();
        var references = child.Properties().Where(property => classes.Exists(each => AreSame(each, property.Type)));
        return classes.Concat<ISymbol>(references).Select(each => each.Name + "Id");
    }

    private StructureModel StructureOf(ITypeSymbol form) => structures.Find(each => each.Type == form.ToCode());

    // Null while it is being read, for a type that holds itself.
    private MappingModel? Map(INamedTypeSymbol form, INamedTypeSymbol entity)
    {
        var key = (form.ToCode(), entity.ToCode());
        if (mappings.TryGetValue(key, out var known))
            return known;

        mappings[key] = null;
        List<MappedMember> members = [];
        foreach (var member in StructureOf(form).Members)
        {
            var declarations = Declarations(form, member.Name);
            var skip = Attribute(
                declarations,
                "Ludo.Data.NotSavedAttribute",
                "System.ComponentModel.DataAnnotations.Schema.NotMappedAttribute"
            );
            if (skip is null && member.SameAs is null && MapMember(member, declarations, entity) is { } mapped)
                members.Add(mapped with { IsSecret = IsPassword(declarations) });
        }

        var lacking = NeededMembers(entity)
            .Where(required => !members.Exists(each => each.Target.Name == required.Name));
        var position = entity.Property("Position") is { Type.SpecialType: SpecialType.System_Int32 } found
            ? Describe(found)
            : null;
        var ownsPosition =
            position is { Setter: not SetterKind.None } && !members.Exists(each => each.Target.Name == position.Name);
        return mappings[key] = new MappingModel(key.Item1, key.Item2, [.. members], Creation(form, entity))
        {
            Scope = MemberModel.FieldNameOf(entity.Name),
            IsIncomplete = lacking.Any(required => !members.Exists(each => each.Name == required.Name + "Id")),
            Position = ownsPosition ? position : null,
        };
    }

    private MappedMember? MapMember(MemberModel member, List<ISymbol> declarations, INamedTypeSymbol entity)
    {
        var symbol = declarations[0];
        if (member.Getter is null)
            return Reject(
                symbol,
                $"'{member.Name}' cannot be read back from its form. Give it a public property of the same type."
            );
        if (TargetOf(member.Name, entity) is not { } target)
        {
            var fix = Suggestions.DidYouMean(member.Name, entity.Properties().Select(each => each.Name), SkipIt);
            return Reject(symbol, $"{entity.Name} has no property '{member.Name}'. {fix}");
        }

        var mapped = KindOf(member.Shape, symbol.DeclaredType(), target.Type) switch
        {
            MappedKind.Rows => MapRows(member, symbol, target, entity),
            MappedKind.Structure => MapStructure(member, symbol, target, entity),
            MappedKind.Value => MapValue(member, symbol, target, entity),
            var kind => MapReference(member, symbol, target, kind),
        };
        if (mapped is null || Attribute([.. declarations, target], Unique) is not { } unique)
            return mapped;

        var within = unique
            .ConstructorArguments.SelectMany(list => list.Values)
            .Select(name => name.Value as string ?? "")
            .ToList();
        if (within.Find(name => entity.Property(name) is null) is { } unknown)
            return Reject(symbol, $"[Unique] names '{unknown}', which is not a property of {entity.Name}. Use nameof.");
        if (mapped.Kind is not (MappedKind.Value or MappedKind.Key))
            return Reject(
                symbol,
                $"[Unique] is for a member that is saved in one column, and '{member.Name}' is not. Remove it."
            );

        return mapped with
        {
            UniqueWithin = [.. within.Select(name => entity.Property(name)!.Name)],
        };
    }

    private static IPropertySymbol? TargetOf(string name, ITypeSymbol entity)
    {
        if (entity.Property(name) is { } same)
            return same;
        if (name.EndsWith("Ids", StringComparison.Ordinal))
            return entity.CollectionFor(name.Substring(0, name.Length - 3));

        var reference = name.EndsWith("Id", StringComparison.Ordinal)
            ? entity.Property(name.Substring(0, name.Length - 2))
            : null;
        return reference?.Type.IsEntityLike() == true ? reference : null;
    }

    // A class with no key that the form shares with the entity, as an address, is one value.
    private static MappedKind KindOf(Shape shape, ITypeSymbol type, ITypeSymbol target) =>
        shape switch
        {
            { Kind: ShapeKind.Value } when target.IsEntityLike() && !AreSame(type, target) => MappedKind.Reference,
            { Kind: ShapeKind.Structure } when target.IsEntityLike() => MappedKind.Structure,
            { Kind: ShapeKind.List, Item.Kind: var kind } when target.ItemType()?.IsEntityLike() == true => kind
            == ShapeKind.Structure
                ? MappedKind.Rows
                : MappedKind.References,
            _ => MappedKind.Value,
        };

    private MappedMember? MapValue(MemberModel member, ISymbol symbol, IPropertySymbol target, ITypeSymbol entity)
    {
        var type = symbol.DeclaredType();
        var described = Describe(target);
        var list = member.Shape.Kind == ShapeKind.List ? new ShapeReader().ShapeOf(target.Type) : null;
        var fits = list is { Kind: ShapeKind.List }
            ? list.Item!.FullType == member.Shape.Item!.FullType
            : AreSame(type, target.Type);
        if (!fits)
            return Reject(
                symbol,
                $"The type of '{member.Name}' is {Show(type)} here, and {Show(target.Type)} in {entity.Name}. "
                    + $"Give both one type. {SkipIt}"
            );

        var isKey = SymbolEqualityComparer.Default.Equals(target, entity.Key());
        var isHidden = target.IsVersion() || (isKey && !member.Shape.IsText);
        if (described.Setter == SetterKind.None && !isHidden)
            return Reject(
                symbol,
                $"'{target.Name}' of {entity.Name} has no setter that a form may use. Give it one. {SkipIt}"
            );
        if (!isKey && !isHidden && !AgreeOnNull(member, symbol, target))
            return null;

        return new MappedMember(member.Name, isKey ? MappedKind.Key : MappedKind.Value, described with { List = list })
        {
            IsHidden = isHidden,
        };
    }

    private MappedMember? MapReference(MemberModel member, ISymbol symbol, IPropertySymbol target, MappedKind kind)
    {
        var isMany = kind == MappedKind.References;
        var related = isMany ? target.Type.ItemType()! : target.Type;
        var id = isMany ? symbol.DeclaredType().ItemType()! : symbol.DeclaredType();
        if (related.Key() is { } key && !AreSame(id, key.Type))
            return Reject(
                symbol,
                $"The keys in '{member.Name}' are of type {Show(id)}, and that of {related.Name} is {Show(key.Type)}. "
                    + "Give both one type."
            );

        return isMany || AgreeOnNull(member, symbol, target)
            ? new MappedMember(member.Name, kind, Describe(target))
            : null;
    }

    private MappedMember? MapStructure(MemberModel member, ISymbol symbol, IPropertySymbol target, ITypeSymbol parent)
    {
        var inner = (INamedTypeSymbol)target.Type;
        var form = (INamedTypeSymbol)ShapeReader.WithoutNullable(symbol.DeclaredType());
        Map(form, inner);
        RejectIncomplete(form, inner, KeysTo(parent, inner));
        return AgreeOnNull(member, symbol, target)
            ? new MappedMember(member.Name, MappedKind.Structure, Describe(target)) { InnerEntity = inner.ToCode() }
            : null;
    }

    private MappedMember? MapRows(MemberModel member, ISymbol symbol, IPropertySymbol target, ITypeSymbol parent)
    {
        var row = (INamedTypeSymbol)ShapeReader.WithoutNullable(symbol.DeclaredType().ItemType()!);
        var child = (INamedTypeSymbol)target.Type.ItemType()!;
        Map(row, child);
        RejectIncomplete(row, child, KeysTo(parent, child).Append("Position"));
        var key = child.Key();
        if (key is not null && !Saves(row, child, key.Name))
        {
            var declaration = $"{Show(key.Type)}? {key.Name}";
            return Reject(
                symbol,
                $"A row of '{member.Name}' must say which {child.Name} it edits. Add '{declaration}' to {row.Name}."
            );
        }

        return new MappedMember(member.Name, MappedKind.Rows, Describe(target))
        {
            InnerEntity = child.ToCode(),
            IsUnordered =
                (key is not null || child.HasCompositeKey())
                && child.Property("Position") is not { Type.SpecialType: SpecialType.System_Int32 },
        };
    }

    // A form that holds itself is still being read, so its members' names must tell.
    private bool Saves(INamedTypeSymbol form, INamedTypeSymbol entity, string property) =>
        mappings[(form.ToCode(), entity.ToCode())]?.Members.Any(each => each.Target.Name == property)
        ?? StructureOf(form).Members.Any(member => TargetOf(member.Name, entity)?.Name == property);

    // No action gets to set what a nested form lacks.
    private void RejectIncomplete(INamedTypeSymbol form, INamedTypeSymbol entity, IEnumerable<string> setBySaving)
    {
        var lacking = NeededMembers(entity)
            .FirstOrDefault(required =>
                !required.DeclaredType().IsEntityLike()
                && !setBySaving.Contains(required.Name)
                && !Saves(form, entity, required.Name)
            );
        if (lacking is not null)
            Reject(
                form,
                $"{entity.Name} requires '{lacking.Name}', so {form.Name} could not add one. "
                    + $"Give {form.Name} that member."
            );
    }

    private bool AgreeOnNull(MemberModel member, ISymbol symbol, IPropertySymbol target)
    {
        var type = symbol.DeclaredType();
        var owner = target.ContainingType.Name;
        var isRequiredThere = target.Type.NullableAnnotation == NullableAnnotation.NotAnnotated;
        if (IsMarkedNullable(type) && isRequiredThere && !member.IsRequired && member.Shape.Kind != ShapeKind.List)
            Reject(
                symbol,
                $"'{member.Name}' may be left empty, and {owner} needs a value. Remove the '?', or add [Required]."
            );
        else if (IsMarkedNullable(target.Type) && !member.Shape.IsNullable && member.Shape.IsStruct)
            Reject(
                symbol,
                $"'{target.Name}' of {owner} may be null, which a {Show(type)} cannot show. "
                    + $"Declare it '{Show(type)}?', with [Required] if it must be filled in."
            );
        else
            return true;

        return false;
    }

    private EntityMember Describe(IPropertySymbol property)
    {
        var setter = SetterKind.None;
        if (property.SetMethod is { } method && compilation.CanName(method))
            setter = method.IsInitOnly ? SetterKind.Init : SetterKind.Set;
        return new EntityMember(property.Name, property.Type.ToCode(), property.ContainingType.ToCode(), setter);
    }

    // The form's values are written afterwards, so only a constructor's guards need them here.
    private string? Creation(INamedTypeSymbol form, INamedTypeSymbol entity)
    {
        if (entity.IsAbstract || ShapeReader.ConstructorOf(entity) is not { } constructor)
            return null;

        string Argument(IParameterSymbol parameter) =>
            form.Property(parameter.Name) is { } own
            && SymbolEqualityComparer.Default.Equals(own.Type, parameter.Type)
            && !own.Type.IsEntityLike()
                ? $"form.{CodeWriter.Identifier(own.Name)}"
                : ShapeReader.DefaultOf(parameter) ?? $"default({parameter.Type.ToCode()})";
        var required = RequiredMembers(entity)
            .Select(member => $"{CodeWriter.Identifier(member.Name)} = default")
            .Distinct();
        return $"new {entity.ToCode()}({string.Join(", ", constructor.Parameters.Select(Argument))}) {{ "
            + $"{string.Join(", ", required)} }}";
    }

    private void RejectIdleUnique(INamedTypeSymbol form)
    {
        foreach (var declarations in StructureOf(form).Members.Select(member => Declarations(form, member.Name)))
        {
            if (Attribute(declarations, Unique) is null)
                continue;
            var message =
                $"[Unique] is checked against an entity's rows, and {form.Name} names none. "
                + "Add [FormFor<YourEntity>] to it.";
            diagnostics.Add(
                new(FormDiagnostics.IdleUnique, default, message) { Declaration = SymbolPath.Of(declarations[0]) }
            );
        }
    }

    private MappedMember? Reject(ISymbol symbol, string message)
    {
        diagnostics.Add(new(FormDiagnostics.UnmappedMember, default, message) { Declaration = SymbolPath.Of(symbol) });
        return null;
    }
}
