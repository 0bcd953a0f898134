using System.Globalization;

namespace Ludo.Jobs;

/// <summary>A change that an operator has asked for.</summary>
/// <param name="Change">What to do.</param>
/// <param name="Choice">The list that the jobs are from.</param>
/// <param name="Ids">The ticked jobs, or null for all that match.</param>
/// <param name="Confirmed">How many jobs the operator was asked about and agreed to, if they were asked.</param>
internal sealed record ChangeForm(JobChange Change, JobChoice Choice, IReadOnlyList<Guid>? Ids, long? Confirmed)
{
    public JobFilter Filter => Choice.Filter with { Ids = Ids };

    /// <summary>Only the retry of chosen jobs that did not succeed goes without a question.</summary>
    public bool NeedsQuestion =>
        Ids is null || Change != JobChange.Retry || Choice.State is JobState.Finished or JobState.Scheduled;

    public IEnumerable<KeyValuePair<string, string?>> Fields =>
        [
            new(Ids is null ? "all" : "change", Change.Name),
            .. Choice.Fields,
            .. (Ids ?? []).Select(id => new KeyValuePair<string, string?>("id", $"{id:N}")),
        ];

    /// <summary>Null if the fields ask for nothing that can be done.</summary>
    public static ChangeForm? Read(ILookup<string, string> fields)
    {
        var isForAll = !fields.Contains("change");
        var name = fields[isForAll ? "all" : "change"].FirstOrDefault();
        var change = JobChange.All.FirstOrDefault(known => known.Name == name);
        if (change is null || JobChoice.Read(fields) is not { } choice || !change.States.Contains(choice.State))
            return null;

        var ids = fields["id"].Where(text => Guid.TryParse(text, out _)).Select(Guid.Parse).ToList();
        var isConfirmed = long.TryParse(
            fields["confirmed"].FirstOrDefault(),
            CultureInfo.InvariantCulture,
            out var count
        );
        return new ChangeForm(change, choice, isForAll ? null : ids, isConfirmed ? count : null);
    }
}
