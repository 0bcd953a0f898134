using System.CommandLine;
using Ludo.Cli.Generators;

namespace Ludo.Cli;

internal sealed class GenerateCommand : Command
{
    private readonly Terminal terminal;
    private readonly Argument<string> name = new("NAME") { Description = "Its name, such as Ticket or order_line." };
    private readonly Argument<string[]> fields = new("FIELD")
    {
        Description =
            "name:type, with ? after the type if it is optional, and then :unique or :index. The types are "
            + $"{string.Join(' ', FieldType.All.Select(type => type.Name))}, as in status:enum=Open,Closed and "
            + "author:references=User.",
    };
    private readonly Argument<string[]> actions = new("ACTION") { Description = "Its actions. By default, index." };
    private readonly System.CommandLine.Option<string> folder = new("--dir")
    {
        Description = "The application's folder.",
        HelpName = "DIR",
        DefaultValueFactory = _ => ".",
        Recursive = true,
    };
    private readonly System.CommandLine.Option<bool> dryRun = new("--dry-run")
    {
        Description = "Shows what would be written, and writes nothing.",
        Recursive = true,
    };
    private readonly System.CommandLine.Option<bool> force = new("--force")
    {
        Description = "Overwrites files that are there.",
        Recursive = true,
    };
    private readonly System.CommandLine.Option<string> context = new("--context")
    {
        Description = "The DbContext that gets the model, if there are several.",
        HelpName = "NAME",
    };
    private readonly System.CommandLine.Option<bool> noEvolution = new("--no-evolution")
    {
        Description = "Leaves the script to a later 'ludo evolutions new'.",
    };

    public GenerateCommand(Terminal terminal)
        : base("generate", "Write a working feature, or a part of one.")
    {
        this.terminal = terminal;
        Aliases.Add("g");
        Add(folder);
        Add(dryRun);
        Add(force);
        fields.CompletionSources.Add(typed => FieldParser.Complete(typed.WordToComplete));
        AddKind(
            new("scaffold", "A model, with the pages that list, show, create, edit and delete its rows.")
            {
                name,
                fields,
                context,
                noEvolution,
            },
            call => new ScaffoldGenerator(Model(call))
        );
        AddKind(new("model", "An entity, its DbSet and its evolution.") { name, fields, context, noEvolution }, Model);
        AddKind(
            new("controller", "A controller, with a route and a page for each action.") { name, actions },
            call => new ControllerGenerator(call.GetRequiredValue(name), call.GetValue(actions) ?? [])
        );
        AddKind(new("job", "A job, whose fields are its data.") { name, fields }, call => new JobGenerator(
            call.GetRequiredValue(name),
            call.GetValue(fields) ?? []
        ));
        AddKind(
            new("mailer", "A mail, with templates for HTML and text.") { name, fields },
            call => new MailerGenerator(call.GetRequiredValue(name), call.GetValue(fields) ?? [])
        );
        AddTemplates();
    }

    /// <summary>Says more about a missing or misspelt kind than the parser would.</summary>
    public void RejectUnknownKind(string[] args)
    {
        var kinds = Subcommands.Select(kind => kind.Name).ToList();
        var word = args.ElementAtOrDefault(1);
        if (word is ['-', ..] || kinds.Contains(word!))
            return;

        var choice = $"The kinds are: {string.Join(", ", kinds)}.";
        throw new LudoException(
            CliDiagnostics.UsageError,
            word is null
                ? $"Say what to generate, as in 'ludo generate scaffold Note title:string'. {choice}"
                : $"There is no kind '{word}' to generate. {Suggestions.DidYouMean(word, kinds, choice)}"
        );
    }

    private ModelGenerator Model(ParseResult call) =>
        new(call.GetRequiredValue(name), call.GetValue(fields) ?? [], call.GetValue(context));

    private void AddKind(Command kind, Func<ParseResult, IGenerator> create)
    {
        kind.SetAction(
            (call, cancellation) =>
            {
                var generator = create(call);
                return CreateRun(call).Run(generator, cancellation);
            }
        );
        Add(kind);
    }

    private void AddTemplates()
    {
        var byKind = GeneratorTemplates.Names.ToLookup(template => template.Split('/')[0]);
        var kind = new Argument<string?>("KIND") { Description = "By default, all.", Arity = ArgumentArity.ZeroOrOne };
        kind.AcceptOnlyFromAmong([.. byKind.Select(group => group.Key)]);
        var templates = new Command(
            "templates",
            $"Copies of the generators' templates in {GeneratorTemplates.Folder}/, which replace Ludo's."
        )
        {
            kind,
        };
        templates.SetAction(call =>
            CreateRun(call).CopyTemplates(call.GetValue(kind) is { } chosen ? byKind[chosen] : GeneratorTemplates.Names)
        );
        Add(templates);
    }

    private GeneratorRun CreateRun(ParseResult call) =>
        new(Application.At(call.GetRequiredValue(folder)), terminal)
        {
            IsDryRun = call.GetValue(dryRun),
            MayOverwrite = call.GetValue(force),
            SkipsEvolution = call.GetValue(noEvolution),
        };
}
