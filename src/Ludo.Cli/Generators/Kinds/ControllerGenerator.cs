namespace Ludo.Cli.Generators;

/// <summary>Writes a controller, with a route, a page and a test for each action.</summary>
internal sealed class ControllerGenerator : IGenerator
{
    private readonly Name name;
    private readonly List<Name> actions;

    public ControllerGenerator(string typedName, string[] typedActions)
    {
        name = Name.Parse(typedName, "a controller").Without("controller");
        actions =
        [
            .. typedActions
                .DefaultIfEmpty("index")
                .Select(action => Name.Parse(action, "an action"))
                .DistinctBy(action => action.Pascal),
        ];
        if (actions.Exists(action => action.Pascal == name.Pascal))
        {
            throw new LudoException(
                CliDiagnostics.BadName,
                $"C# does not let {name} have an action of its own name. "
                    + $"Call it 'index', which is served at /{name.Kebab}."
            );
        }
    }

    public void Generate(Generation generation)
    {
        var type = generation.Placer.PlaceController(name.Pascal);
        var controller = type.Name;
        var key = name.Camel;
        var values = new
        {
            controller,
            actions,
            key,
            path = $"/{name.Kebab}",
        };
        generation.AddLayoutIfMissing();
        generation.AddClass("controllers", type, "controller/controller.cs", values);
        foreach (var action in actions)
            generation.AddFile(
                $"app/views/{controller}/{action.Camel}.html",
                "controller/view.html",
                new
                {
                    controller,
                    action,
                    key,
                }
            );
        generation.AddRoutes("controller/routes", values);
        generation.AddMessages(
            "controller/messages",
            new
            {
                name,
                actions,
                key,
            }
        );
        generation.AddTest($"{controller}Tests", "controller/tests.cs", values);
    }
}
