using Ludo.Configuration;
using Microsoft.Extensions.Hosting;

namespace Ludo.Data;

/// <summary>Opens sessions, and decides which evolutions may run without approval.</summary>
internal sealed class Evolutions(LudoEnvironment environment, IHostEnvironment host, TimeProvider time)
{
    /// <summary>How the user calls the evolutions command.</summary>
    public string Command =>
        environment.Mode == LudoMode.Prod ? $"{host.ApplicationName} evolutions" : "ludo evolutions";

    public EvolutionSession Open(DatabaseScripts scripts, Action<string> report) => new(scripts, time, report);

    /// <summary>Applies what needs no approval, and returns the first plan that does need it, if any.</summary>
    public Plan? ApplyAutomatically(EvolutionSession session)
    {
        if (session.ReadPlans().TrueForAll(plan => plan.IsFullyRecorded))
            return null;

        // What looks pending or half done may be another node's work in progress.
        session.Lock();
        var plans = session.ReadPlans();
        if (plans.Find(plan => plan.Unfinished is not null) is { } inconsistent)
            return inconsistent;

        var wasEmpty = plans.TrueForAll(plan => plan.IsEmpty);
        plans.RemoveAll(IsSkipped);
        var blocked = plans.Find(plan => !MayApply(plan, wasEmpty));

        // A start that is going to fail must leave the database as the previous release needs it.
        if (blocked is not null && environment.Mode != LudoMode.Dev)
            return blocked;

        var allowed = plans.TakeWhile(plan => plan != blocked).ToList();
        try
        {
            session.Apply(allowed);
        }
        catch (LudoException) when (allowed.Exists(plan => plan.HasDowns) && session.CanStartOver)
        {
            // Missing or wrong Downs are no reason to reject scripts that would work on a new temporary database.
            session.StartOver();
        }

        return blocked;
    }

    private static bool IsSkipped(Plan plan) =>
        plan.HasDowns && !plan.Steps[^1].IsUp && IsOn(plan, DataSettings.SkipApplyDownsOnly);

    private static bool IsOn(Plan plan, Setting<bool> setting) =>
        plan.Database.Settings.Config.GetFlag(plan.Database.Settings.EvolutionsKey(setting), setting.Default);

    private bool MayApply(Plan plan, bool databaseIsEmpty)
    {
        if (plan.IsUpToDate || plan.Database.IsTemporary)
            return true;
        if (databaseIsEmpty && environment.Mode != LudoMode.Prod)
            return true;
        return IsOn(plan, DataSettings.AutoApply) && (!plan.HasDowns || IsOn(plan, DataSettings.AutoApplyDowns));
    }
}
