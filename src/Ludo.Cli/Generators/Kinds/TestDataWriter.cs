using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Ludo.Cli.Generators;

/// <summary>Gives the tests a method that makes a valid row, for a new model and for each one that it needs.</summary>
internal sealed class TestDataWriter(Generation generation, DataContext context)
{
    private const string Class = "TestData";
    private const string Path = $"test/{Class}.cs";

    private readonly HashSet<string> visited = [];

    public void Add(Model model)
    {
        if (generation.Changes.Read(Path) is null)
            generation.AddTest(Class, "scaffold/test-data.cs", new { });

        visited.Add(model.Type.Name);
        var members = model.Fields.Except(model.SelfReferences);
        Write(model.Type, [], [.. members.Select(member => $"{member.Property} = {SampleOf(member)}")]);
    }

    private static bool IsText(ITypeSymbol type) => type.SpecialType == SpecialType.System_String;

    private string SavedRow(INamedTypeSymbol entity)
    {
        var isWritten = generation.Changes.Read(Path)!.Contains($" New{entity.Name}(", StringComparison.Ordinal);
        if (!isWritten && visited.Add(entity.Name))
            AddExisting(new ExistingEntity(entity));
        return $"db.Save(db.New{entity.Name}())";
    }

    // It sets what the compiler or the database insists on.
    private void AddExisting(ExistingEntity entity)
    {
        var constructors = entity.Type.InstanceConstructors.Where(each =>
            each.DeclaredAccessibility == Accessibility.Public
        );
        var parameters = constructors.MinBy(each => each.Parameters.Length)?.Parameters ?? [];
        var navigations = entity
            .Properties.Where(property => IsEntity(property.Type))
            .Select(property => property.Name)
            .ToList();
        var properties = entity
            .Properties.Where(property => property.IsRequired || !ExistingEntity.IsOptional(property.Type))
            .Where(property =>
                !parameters.Any(each => each.Name.Equals(property.Name, StringComparison.OrdinalIgnoreCase))
            )
            .Where(property => property.IsRequired || IsSetByTests(property, navigations));
        Write(
            generation.Placer.NameOf(entity.Type),
            [.. parameters.Select(parameter => SampleOf(parameter, parameter.Type))],
            [.. properties.Select(property => $"{property.Name} = {SampleOf(property, property.Type)}")]
        );
    }

    private bool IsSetByTests(IPropertySymbol property, List<string> navigations)
    {
        if (property.Name == "Id")
            return IsText(property.Type);

        var isKey = navigations.Exists(navigation => property.Name == $"{navigation}Id");
        var isVersion = property.GetAttributes().Any(each => each.AttributeClass?.Name == "ConcurrencyCheckAttribute");
        return !isKey && !isVersion && (IsEntity(property.Type) || FieldTypeOf(property.Type) is not null);
    }

    private string SampleOf(Member member) =>
        member.Target is { } target ? $"{SavedRow(context.Sets[target.Set])}.Id" : member.Sample;

    private string SampleOf(ISymbol member, ITypeSymbol type)
    {
        if (ExistingEntity.IsOptional(type))
            return "null";
        if (IsEntity(type))
            return SavedRow((INamedTypeSymbol)type);
        if (IsText(type) && ExistingEntity.MaxLengthOf(member) < member.Name.Length + 10)
            return "$\"{n}\"";
        return FieldTypeOf(type)?.Sample.Replace("NAME", member.Name) ?? "default!";
    }

    private bool IsEntity(ITypeSymbol type) => context.Sets.Values.Contains(type, SymbolEqualityComparer.Default);

    private static FieldType? FieldTypeOf(ITypeSymbol type) =>
        FieldType.All.FirstOrDefault(each =>
            each.Code == type.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat)
        );

    private void Write(TypeName type, List<string> arguments, List<string> assignments)
    {
        var method = generation.Render(
            "scaffold/test-row.cs",
            new
            {
                type,
                arguments,
                assignments,
            }
        );
        generation.Changes.Edit(Path, file =>
        {
            var editor = new ClassEditor(file, Class);
            if (editor.FindMethod($"New{type.Name}") is { } old)
                editor.Replace(old, method);
            else
                editor.Add(method, member => member is MethodDeclarationSyntax);
        });
    }
}
