namespace Ludo.Jobs;

/// <summary>A <see cref="JobFilter"/> as SQL, with its parameters.</summary>
internal sealed record JobCondition(string Sql, object?[] Values)
{
    /// <param name="filter">The filter.</param>
    /// <param name="classes">Knows former names.</param>
    /// <param name="states">The only states that count.</param>
    public static JobCondition Of(JobFilter filter, JobClasses classes, IEnumerable<string> states)
    {
        var wanted = states.Where(state => filter.State is null || States.ToPublic(state) == filter.State).ToList();
        if (wanted.Count == 0 || filter.Ids is { Count: 0 })
            return new JobCondition("1 = 0", []);

        List<object?> values = [];
        string Parameter(string text)
        {
            values.Add(text.Replace('\0', ' '));
            return $"@p{values.Count - 1}";
        }

        // With ids, lower() keeps a planner from walking the index of a state that a million jobs may be in.
        var isInState = filter.Ids is null
            ? States.AnyOf(wanted)
            : $"lower(state) IN ('{string.Join("', '", wanted)}')";
        List<string> terms = [wanted.Count == States.All.Count ? "1 = 1" : isInState];
        if (filter.Ids is not null)
            terms.Add($"id IN ({QueueSession.List(filter.Ids)})");
        if (filter.Queue is not null)
            terms.Add($"queue = {Parameter(filter.Queue)}");
        if (filter.Type is not null)
            terms.Add($"type IN ({string.Join(", ", classes.NamesLike(filter.Type).Select(Parameter))})");
        return new JobCondition(string.Join(" AND ", terms), [.. values]);
    }
}
