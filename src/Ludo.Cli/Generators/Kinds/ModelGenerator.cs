using Microsoft.CodeAnalysis;

namespace Ludo.Cli.Generators;

/// <summary>Writes an entity, and adds it to a context.</summary>
internal sealed class ModelGenerator : IGenerator
{
    private readonly Name name;
    private readonly List<Field> fields;
    private readonly string? contextName;

    public ModelGenerator(string typedName, string[] typedFields, string? contextName)
    {
        name = Name.Parse(typedName, "a model").Singular();
        fields = FieldParser.ParseAll(typedFields, name.Pascal);
        this.contextName = contextName;
        if (fields.Exists(each => each.Name.Pascal == "Id"))
            throw new LudoException(CliDiagnostics.BadName, "Every model gets an Id. Leave the field 'id' out.");
    }

    public bool NeedsEvolution => true;

    private string File => $"app/models/{name}.cs";

    public void Generate(Generation generation)
    {
        generation.Code.Require("data", "Ludo.Data.TextSearch");
        Add(generation, ChooseContext(generation));
    }

    public DataContext ChooseContext(Generation generation) => DataContext.Choose(generation, contextName);

    public Model Add(Generation generation, DataContext context)
    {
        // A word with no plural, such as News, is the controller's name too.
        var type =
            name.Plural().Pascal == name.Pascal
                ? generation.Placer.PlaceApart("models", name.Pascal)
                : generation.Placer.Place("models", Member.TypeNames(name.Pascal, fields));
        var ownSet = FindOwnSet(generation, context);
        var set = ownSet ?? name.Plural().Pascal;
        var label = Model.LabelAmong(fields.Select(each => new Member(each, type)));
        var self = new Target(type, set, "int", label, ShowAction: null);
        var members = fields.ConvertAll(each => new Member(
            each,
            type,
            each.Type == FieldType.References ? FindTarget(generation, context, each, self) : null
        ));
        var model = new Model(name, type, set, members);

        generation.KnownTypes.AddRange([type, context.Type]);
        generation.KnownTypes.AddRange(members.Select(member => member.Enum ?? member.Target?.Type).OfType<TypeName>());
        generation.AddClass("models", type, "model/model.cs", new { model });
        if (context.IsNew)
            generation.AddClass("models", context.Type, "model/context.cs", new { context = context.Type, model });
        else if (ownSet is null)
            generation.Changes.Edit(context.File, file => context.AddSet(file, type, set));
        if (type.IsAmbiguous)
            generation.Notes.Add($"The class is {type.FullName}, to keep it apart from other types of such a name.");
        return model;
    }

    // There is one when the model is generated again.
    private string? FindOwnSet(Generation generation, DataContext context)
    {
        var (set, entity) = context.Sets.FirstOrDefault(each =>
            each.Value.Name == name.Pascal || each.Key == name.Plural().Pascal
        );
        if (entity is null || generation.Code.FileOf(entity) == File)
            return set;
        throw new LudoException(
            CliDiagnostics.AlreadyThere,
            $"{context.Type.Name} has {set} already, of the {entity.Name} in "
                + $"{generation.Code.FileOf(entity) ?? "a library"}. "
                + "Remove it, or choose another name."
        );
    }

    private Target FindTarget(Generation generation, DataContext context, Field reference, Target self)
    {
        var wanted = reference.Target ?? reference.Name;
        bool IsWanted(string model) =>
            new[] { wanted.Pascal, wanted.Singular().Pascal }.Contains(model, StringComparer.OrdinalIgnoreCase);

        var (set, entity) = context.Sets.FirstOrDefault(each => IsWanted(each.Value.Name));
        if (IsWanted(name.Pascal) || (entity is null && IsWanted("Parent")))
        {
            return reference.IsOptional
                ? self
                : throw new LudoException(
                    CliDiagnostics.BadName,
                    $"The first {name.Words} would have none to refer to. "
                        + $"Make the field optional: {reference.Name.Camel}:references={name}?"
                );
        }

        if (entity is not null)
            return ReadTarget(generation, set, entity);
        var fix = Suggestions.DidYouMean(
            wanted.Pascal,
            context.Sets.Values.Select(each => each.Name).Append(name.Pascal),
            $"Generate it first, or name another, as in {reference.Name.Camel}:references=Person."
        );
        throw new LudoException(
            CliDiagnostics.BadName,
            $"The field '{reference.Name.Camel}' refers to {wanted}, but {context.Type.Name} has no such model. {fix}"
        );
    }

    private static Target ReadTarget(Generation generation, string set, INamedTypeSymbol type)
    {
        var entity = new ExistingEntity(type);
        if (entity.Key is not { } key)
        {
            throw new LudoException(
                CliDiagnostics.BadName,
                $"{type.Name} has no property Id to refer to. Leave the field out, and add the reference by hand."
            );
        }

        // Only a route like a scaffold's is known to need nothing but the id.
        var path = $"/{Name.Of(type.Name).Plural().Kebab}/{{id}}";
        var routes = RoutesEditor.Read(generation.Changes.Read(RoutesEditor.Path) ?? "");
        var show = routes.Find(route =>
            route.Method == "GET" && route.Path == path && RoutesEditor.LeadsTo(route, "show")
        );
        var keyType = key.Type.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat);
        return new Target(generation.Placer.NameOf(type), set, keyType, entity.Label, show?.Action.Split('(')[0]);
    }
}
