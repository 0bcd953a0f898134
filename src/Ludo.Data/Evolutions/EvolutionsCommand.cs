using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Data;

/// <summary>The program's <c>evolutions</c> command, which <c>ludo evolutions</c> calls.</summary>
internal sealed class EvolutionsCommand(IServiceProvider services) : IProgramCommand
{
    private const string Usage = "evolutions [apply [--downs] | resolve [--undone] | mark-applied | new | check] [--database NAME] [--KEY=VALUE...]";

    public string Name => "evolutions";

    private Evolutions Evolutions => services.GetRequiredService<Evolutions>();

    public Task<int> Run(IReadOnlyList<string> arguments, TextWriter output, TextWriter errors)
    {
        List<string> words = [.. arguments];
        if (words.Contains("--help"))
        {
            output.WriteLine($"Usage: {Usage}");
            return Task.FromResult(0);
        }

        // --database=NAME arrives as a setting.
        var only = services.GetRequiredService<Microsoft.Extensions.Configuration.IConfiguration>()["database"];
        if (words.IndexOf("--database") is >= 0 and var at && at + 1 < words.Count)
        {
            only = words[at + 1];
            words.RemoveRange(at, 2);
        }

        var verb = words.Find(word => !word.StartsWith('-')) ?? "";
        words.Remove(verb);
        var flag = (verb == "apply" && words.Remove("--downs")) || (verb == "resolve" && words.Remove("--undone"));
        string[] verbs = ["apply", "resolve", "mark-applied", "new", "check"];
        if ((verb == "" || verbs.Contains(verb) ? words.FirstOrDefault() : verb) is { } wrong)
        {
            var fix = Suggestions.DidYouMean(wrong, verbs.Concat(["--downs", "--undone"]).Except([wrong]), $"Usage: {Usage}");
            errors.WriteLine(new LudoException(DataProblems.WrongCall, $"'{wrong}' does not belong here. {fix}").Message);
            return Task.FromResult(2);
        }

        var databases = services.GetRequiredService<Databases>();
        if (verb == "check") return Task.FromResult(Check(databases, only, output, errors));

        var chosen = only is null && databases.All.Count > 0 ? databases.All : [databases[only ?? Databases.Default]];
        var evolving = Evolutions.Scripts(errors.WriteLine).FindAll(each => chosen.Contains(each.Database));
        if (verb == "new")
        {
            foreach (var database in chosen) ActivatorUtilities.CreateInstance<Drafter>(services).Draft(database, output.WriteLine);
            return Task.FromResult(0);
        }

        foreach (var idle in chosen.Except(evolving.Select(each => each.Database)))
        {
            output.WriteLine(Evolutions.AreEnabled(idle) ? $"The {idle} has no scripts in db/evolutions." : $"Evolutions are turned off for the {idle}.");
        }

        // Marking is a claim about one database, and must not be made for another by accident.
        if (verb == "mark-applied" && evolving.Count > 1)
        {
            throw new LudoException(DataProblems.WrongCall, $"Say which database to mark, with --database and one of: {string.Join(", ", databases.Names)}.");
        }

        var status = 0;
        foreach (var (database, scripts) in evolving)
        {
            using var evolver = Evolutions.Open(database, scripts, output.WriteLine);
            if (verb == "") status |= Show(evolver.Look(), output);
            else Change(evolver, verb, flag, output);
        }

        return Task.FromResult(status);
    }

    private int Check(Databases databases, string? only, TextWriter output, TextWriter errors)
    {
        // An application may use no database, or get its URL only where it is deployed.
        if (only is null && databases.All.Count == 0 && new ScriptFiles(services.GetRequiredService<LudoEnvironment>().RootPath).All.Count == 0) return 0;

        var status = 0;
        var named = only is null ? null : databases[only];
        foreach (var (database, scripts) in Evolutions.Scripts(errors.WriteLine).Where(each => named is null || each.Database == named))
        {
            using var standIn = database.CreateStandIn();
            if (standIn is null) output.WriteLine($"The scripts of the {database} were not tried, since that would need its server.");
            else if (!ScriptTrial.Passes(standIn, scripts, services.GetRequiredService<TimeProvider>(), errors.WriteLine)) status = 1;
            else output.WriteLine($"The scripts of the {database} have no errors.");
        }

        return status;
    }

    private int Show(Plan plan, TextWriter output)
    {
        output.WriteLine(plan.IsUpToDate ? $"{plan.Summary} It is up to date." : plan.Summary);
        if (plan.IsUpToDate) return 0;
        IReadOnlyList<Step> steps = plan.UnfinishedStep is { } half ? [half] : plan.Steps;
        foreach (var step in steps)
        {
            output.WriteLine($"\n-- {(plan.Unfinished is null ? step.Title : $"Unfinished: revision {step.Revision.Number}")}\n{step.Listing}");
        }

        var evolvesItself = plan.Database.IsMemory && plan.Unfinished is null;
        output.WriteLine();
        output.WriteLine(
            evolvesItself ? "A memory database evolves by itself at each start."
            : plan.Unfinished is not null || plan.HasDowns ? plan.Refusal(Evolutions.Command).Description
            : $"Run '{Evolutions.Command} apply' to apply this.");
        return evolvesItself ? 0 : 1;
    }

    private void Change(Evolver evolver, string verb, bool flag, TextWriter output)
    {
        var plan = evolver.Lock();
        if (verb == "resolve")
        {
            if (plan.Unfinished is null) output.WriteLine($"The {plan.Database} has nothing to resolve.");
            else evolver.Resolve(plan, wasUndone: flag);
            return;
        }

        // Whatever the mode, the conf may point at a database that matters.
        if (plan.Unfinished is not null || (verb == "apply" && plan.HasDowns && !flag)) throw plan.Refusal(Evolutions.Command);
        if (verb == "apply") evolver.Apply(plan);
        else evolver.MarkApplied(plan);
        output.WriteLine($"The {plan.Database} is up to date, at revision {plan.Scripts.Count}.");
    }
}
