using Ludo.Compiler;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Ludo.Cli.Generators;

/// <summary>The <c>DbContext</c> that a new model goes into.</summary>
/// <param name="Type">Its class.</param>
/// <param name="File">Where it is declared, or will be.</param>
/// <param name="Sets">Its <c>DbSet</c> properties, with the entity of each.</param>
/// <param name="IsNew">Whether it has yet to be written.</param>
internal sealed record DataContext(TypeName Type, string File, Dictionary<string, INamedTypeSymbol> Sets, bool IsNew)
{
    /// <summary>The one that is named, else the only one, else the one that the user picks, else a new one.</summary>
    public static DataContext Choose(Generation generation, string? wanted)
    {
        var contexts = generation
            .Code.Types.Where(type => !type.IsAbstract)
            .Where(type => type.DerivesFrom("Microsoft.EntityFrameworkCore.DbContext"))
            .OrderBy(type => type.Name, StringComparer.Ordinal)
            .ToList();
        if (contexts.Count == 0)
            return New(generation, wanted);

        var names = contexts.ConvertAll(context => context.Name);
        wanted ??= names is [var only] ? only : generation.Terminal.Ask("Which context gets the model?", names);
        var choice = $"Name one with --context: {string.Join(", ", names)}.";
        if (wanted is null)
            throw new LudoException(CliDiagnostics.UsageError, $"The application has several contexts. {choice}");

        var chosen = contexts.Find(context => context.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase))
            ?? throw new LudoException(
                CliDiagnostics.BadName,
                $"There is no context '{wanted}'. {Suggestions.DidYouMean(wanted, names, choice)}"
            );
        return new DataContext(
            generation.Placer.NameOf(chosen),
            generation.Code.FileOf(chosen)!,
            SetsOf(chosen),
            false
        );
    }

    /// <summary>Adds a <c>DbSet</c> to the context's file.</summary>
    public void AddSet(TextFile file, TypeName entity, string set)
    {
        var editor = new ClassEditor(file, Type.Name);
        var type = editor.Sees(entity.Namespace) ? entity.ToString() : entity.FullName;
        editor.Add($"public DbSet<{type}> {set} => Set<{type}>();", member =>
            member is PropertyDeclarationSyntax { Type: GenericNameSyntax { Identifier.Text: "DbSet" } }
        );
    }

    private static DataContext New(Generation generation, string? wanted)
    {
        var application = string.Concat(generation.Application.Name.Where(char.IsLetterOrDigit));
        var usual = application is [var first, ..] && char.IsLetter(first) ? $"{Name.Of(application)}Db" : "AppDb";
        var name = wanted is null ? usual : Name.Parse(wanted, "a context").Pascal;
        return new DataContext(generation.Placer.Place("models", name), $"app/models/{name}.cs", [], IsNew: true);
    }

    private static Dictionary<string, INamedTypeSymbol> SetsOf(INamedTypeSymbol context)
    {
        Dictionary<string, INamedTypeSymbol> sets = [];
        foreach (var property in context.AndBases().SelectMany(type => type.GetMembers()).OfType<IPropertySymbol>())
        {
            if (property.Type is INamedTypeSymbol { Name: "DbSet", TypeArguments: [INamedTypeSymbol entity] })
                sets.TryAdd(property.Name, entity);
        }

        return sets;
    }
}
