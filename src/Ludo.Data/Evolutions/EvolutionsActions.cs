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
            throw new LudoException(DataDiagnostics.Usage, $"{owner} to mark. {fix}");
        }

        // Marking is a claim about one database, and must not be made for another by accident.
        if (candidates.Count > 1)
        {
            throw new LudoException(
                DataDiagnostics.Usage,
                $"Say which database to mark, with --database and one of: {string.Join(", ", databases.Names)}."
            );
        }

        if (candidates is not [var target])
            return;
        using var session = evolutions.Open(target, output.WriteLine);
        var plan = LockConsistent(session).Single(plan => plan.Set.Module == module);
        session.MarkApplied(plan);
        ReportUpToDate(plan);
    }

    public void Draft()
    {
        var chosen = Chosen;

        // This reports what is wrong with the scripts that exist.
        loader.Load(errors.WriteLine);
        var drafter = ActivatorUtilities.CreateInstance<Drafter>(services);
        foreach (var database in chosen)
            drafter.Draft(database, output.WriteLine);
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

        return status;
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
