namespace Ludo.Cli.Generators;

/// <summary>Writes a model with the pages that list, show, create, edit and delete its rows.</summary>
internal sealed class ScaffoldGenerator(ModelGenerator models) : IGenerator
{
    // More would not fit a page. The page of a row has them all.
    private const int MaxColumns = 6;

    private static readonly string[] Views = ["index", "show", "new", "edit", "form"];

    public bool NeedsEvolution => true;

    public void Generate(Generation generation)
    {
        generation.Code.Require("data", "Ludo.Data.FormForAttribute`1");
        var context = models.ChooseContext(generation);
        var model = models.Add(generation, context);
        var form = generation.Placer.Place("models", $"{model.Name}Form");
        var controller = generation.Placer.PlaceController(model.Plural.Pascal);
        generation.KnownTypes.Add(form);
        generation.AddLayoutIfMissing();

        var references = model.Fields.Where(member => member.Target is not null).ToList();
        var others = model.Fields.Where(member => member != model.Label && member.Type != "text");
        var values = new
        {
            model,
            form,
            context = context.Type,
            controller = controller.Name,
            references,
            targets = references.Select(member => member.Target).Distinct().ToList(),
            columns = others.Take(MaxColumns - 1).ToList(),
            searched = model.Fields.Where(member => member.IsText || member.Target?.Label is not null).ToList(),
            path = $"/{model.Plural.Kebab}",
            key = model.Plural.Camel,
            usings = Usings(model).Except(generation.Code.GlobalUsings).ToList(),
            layoutHasFlash = generation.Changes.Read(LayoutEditor.Path)!.Contains("flash", StringComparison.Ordinal),
        };
        generation.AddClass("models", form, "scaffold/form.cs", values);
        generation.AddClass("controllers", controller, "scaffold/controller.cs", values);
        foreach (var view in Views)
            generation.AddFile($"app/views/{controller.Name}/{view}.html", $"scaffold/{view}.html", values);
        generation.AddRoutes("scaffold/routes", values);
        generation.AddMessages("scaffold/messages", values);
        generation.Changes.Edit(LayoutEditor.Path, layout =>
        {
            if (!LayoutEditor.AddLink(layout, $"{controller.Name}.index", $"{values.key}.index.title"))
                generation.Notes.Add($"{LayoutEditor.Path} has no <nav> and no <body>, so it got no link.");
        });
        generation.AddTest($"{controller.Name}Tests", "scaffold/tests.cs", values);
        if (generation.HasTests)
            new TestDataWriter(generation, context).Add(model);
        generation.Notes.Add($"The pages are at {values.path}.");
    }

    // What the pages need, where the application does not import it everywhere.
    private static string[] Usings(Model model) =>
        model.Fields.Any(member => member.Enum is not null) ? ["Ludo.Data", "Ludo.Forms"] : ["Ludo.Data"];
}
