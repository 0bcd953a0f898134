using Ludo.Data.Dialects;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Data;

/// <summary>What the <c>evolutions</c> command does. A method that returns a number returns the exit status.</summary>
/// <param name="services">The application's services.</param>
/// <param name="databaseName">The one database to work on, or null for all.</param>
/// <param name="output">Standard output.</param>
/// <param name="errors">Standard error.</param>
internal sealed class EvolutionsActions(
    IServiceProvider services,
    string? databaseName,
    TextWriter output,
    TextWriter errors
)
{
    private readonly Databases databases = services.GetRequiredService<Databases>();
    private readonly ScriptLoader loader = services.GetRequiredService<ScriptLoader>();
    private readonly Evolutions evolutions = services.GetRequiredService<Evolutions>();

    private IReadOnlyList<Database> Chosen =>
        databaseName is null && databases.All.Count > 0
            ? databases.All
            : [databases[databaseName ?? Databases.Default]];

    public int Show()
    {
        var needsAttention = false;
        foreach (var scripts in LoadChosen())
        {
            using var session = evolutions.Open(scripts, output.WriteLine);
            foreach (var plan in session.ReadPlans())
                needsAttention |= ShowPlan(plan);
        }

        foreach (var database in Chosen)
            CheckModel(database);
        return needsAttention ? 1 : 0;
    }

    public void Apply(bool allowDowns)
    {
        foreach (var scripts in LoadChosen())
        {
            using var session = evolutions.Open(scripts, output.WriteLine);
            var plans = LockConsistent(session);

            // Whatever the mode, the conf may point at a database that matters.
            if (!allowDowns && plans.Find(plan => plan.HasDowns) is { } destructive)
                throw destructive.ToError(evolutions.Command);
            session.Apply(plans);
            plans.ForEach(ReportUpToDate);
        }
    }

    public void Resolve(bool wasUndone)
    {
        foreach (var scripts in LoadChosen())
        {
            using var session = evolutions.Open(scripts, output.WriteLine);
            session.Lock();
            if (session.ReadPlans().Find(plan => plan.Unfinished is not null) is { } plan)
                session.Resolve(plan, wasUndone);
            else
                output.WriteLine($"The {scripts.Database} has nothing to resolve.");
        }
    }

    /// <summary>Marks the application's scripts, or one module's.</summary>
    /// <param name="moduleOption">The name after <c>--module</c>.</param>
    /// <param name="moduleSetting">The name in <c>--module=NAME</c>, which could also be a key of the conf.</param>
    public void MarkApplied(string? moduleOption, string? moduleSetting)
    {
        if (ChooseSet("mark", moduleOption, moduleSetting) is not var (scripts, set))
            return;
        using var session = evolutions.Open(scripts, output.WriteLine);
        var plan = LockConsistent(session).Single(plan => plan.Set == set);
        session.MarkApplied(plan);
        ReportUpToDate(plan);
    }

    /// <param name="choices">What the flags say to rename and to drop.</param>
    /// <param name="prompt">Asks about the rest, if there is a terminal.</param>
    /// <param name="outFolder">Where to write in place of the application's folder, if anywhere.</param>
    public void Draft(DraftChoices choices, DraftPrompt? prompt, string? outFolder)
    {
        var drafter = services.GetRequiredService<Drafter>();
        var withModels = Chosen.Where(drafter.HasModel).ToList();

        // Two databases may each have a table of that name.
        if (withModels.Count > 1 && choices.Renames.Count + choices.Drops.Count > 0)
            throw ChooseDatabase("rename or drop in");
        loader.ReportIgnoredFiles(errors.WriteLine);
        foreach (var database in Chosen)
            drafter.Draft(database, choices, prompt, output.WriteLine, outFolder);
    }

    public void Translate()
    {
        foreach (var database in Chosen)
            services.GetRequiredService<Drafter>().Translate(database, output.WriteLine);
    }

    /// <param name="revision">The revision to go back to, or null for the one before the current one.</param>
    /// <param name="moduleOption">As for <see cref="MarkApplied"/>.</param>
    /// <param name="moduleSetting">As for <see cref="MarkApplied"/>.</param>
    /// <param name="allowDowns">If false, the Downs are only shown.</param>
    public void Rollback(int? revision, string? moduleOption, string? moduleSetting, bool allowDowns)
    {
        if (ChooseSet("roll back", moduleOption, moduleSetting) is not var (scripts, set))
            return;
        using var session = evolutions.Open(scripts, output.WriteLine);
        var current = LockConsistent(session).Single(plan => plan.Set == set);
        new Rollback(current, revision, evolutions.Command).Run(session, allowDowns, output);
    }

    public int Check()
    {
        // An application may use no database, or get its URL only where it is deployed.
        if (databaseName is null && databases.All.Count == 0 && !loader.HasAnyScript)
            return 0;

        var status = 0;
        var named = databaseName is null ? null : databases[databaseName];
        var time = services.GetRequiredService<TimeProvider>();
        foreach (
            var (database, sets) in loader.Load(errors.WriteLine).Where(each => named is null || each.Database == named)
        )
        {
            if (database.ManagedFile is not { } file)
                output.WriteLine($"The scripts of the {database} were not tried, since that would need its server.");
            else if (ScriptChecker.Check(file, sets, time, errors.WriteLine))
                output.WriteLine($"The scripts of the {database} have no errors.");
            else
                status = 1;
        }

        // A script with an error makes no schema to compare.
        foreach (var database in databases.All.Where(each => status == 0 && (named is null || each == named)))
            CheckModel(database);
        return status;
    }

    private void CheckModel(Database database) =>
        services.GetRequiredService<ModelCheck>().Report(database, output.WriteLine, errors.WriteLine);

    private LudoException ChooseDatabase(string verb) =>
        new(
            DataDiagnostics.Usage,
            $"Say which database to {verb}, with --database and one of: {string.Join(", ", databases.Names)}."
        );

    // Such a change is meant for one database, and must not be made to another by accident.
    private (DatabaseScripts Scripts, ScriptSet Set)? ChooseSet(
        string verb,
        string? moduleOption,
        string? moduleSetting
    )
    {
        var all = LoadChosen();
        var modules = all.SelectMany(scripts => scripts.Sets)
            .Select(set => set.Module)
            .OfType<string>()
            .Distinct()
            .ToList();
        var module = moduleOption ?? (modules.Count > 0 ? moduleSetting : null);
        var candidates = all.FindAll(scripts => scripts.Sets.Any(set => set.Module == module));
        if (candidates.Count == 0 && (module is not null || modules.Count > 0))
        {
            var owner = module is null ? "The application has no scripts" : $"No module '{module}' has scripts";
            var fix =
                modules.Count > 0 ? $"Use --module and one of: {string.Join(", ", modules)}." : "Leave out --module.";
            throw new LudoException(DataDiagnostics.Usage, $"{owner} to {verb}. {fix}");
        }

        if (candidates.Count > 1)
            throw ChooseDatabase(verb);
        return candidates is [var target] ? (target, target.Sets.Single(set => set.Module == module)) : null;
    }

    private List<DatabaseScripts> LoadChosen()
    {
        var chosen = Chosen;
        var all = loader.Load(errors.WriteLine).FindAll(each => chosen.Contains(each.Database));
        foreach (var database in chosen.Except(all.Select(each => each.Database)))
        {
            output.WriteLine(
                ScriptLoader.IsEnabled(database)
                    ? $"The {database} has no scripts in db/evolutions."
                    : $"Evolutions are turned off for the {database}."
            );
        }

        return all;
    }

    private List<Plan> LockConsistent(EvolutionSession session)
    {
        session.Lock();
        var plans = session.ReadPlans();
        if (plans.Find(plan => plan.Unfinished is not null) is { } inconsistent)
            throw inconsistent.ToError(evolutions.Command);
        return plans;
    }

    private void ReportUpToDate(Plan plan) =>
        output.WriteLine($"The {plan.Target} is up to date, at revision {plan.Scripts.Count}.");

    // Returns whether the user has something to do.
    private bool ShowPlan(Plan plan)
    {
        output.WriteLine(plan.IsUpToDate ? $"{plan.Summary} It is up to date." : plan.Summary);
        if (plan.IsUpToDate)
            return false;

        if (plan.UnfinishedStep is { } unfinished)
            output.WriteLine($"\n-- Unfinished: revision {unfinished.Revision.Number}\n{unfinished.Listing}");
        else
            foreach (var step in plan.Steps)
                output.WriteLine($"\n-- {step.Title}\n{step.Listing}");
        output.WriteLine();

        if (plan.Database.IsTemporary && plan.Unfinished is null)
        {
            output.WriteLine("A memory database evolves by itself at each start.");
            return false;
        }

        var needsDecision = plan.Unfinished is not null || plan.HasDowns;
        output.WriteLine(
            needsDecision
                ? plan.ToError(evolutions.Command).Description
                : $"Run '{evolutions.Command} apply' to apply this."
        );
        return true;
    }
}
