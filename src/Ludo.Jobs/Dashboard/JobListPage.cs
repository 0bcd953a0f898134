using static Ludo.Jobs.JobText;

namespace Ludo.Jobs;

/// <summary>One page of the jobs in a state, with its filters and its buttons.</summary>
internal sealed class JobListPage(IJobQueue queue, Layout layout, IReadOnlyList<string> classes)
{
    private const int PageSize = 25;
    private const int MaxLength = 200;

    public async Task<IResult> Show(JobChoice asked)
    {
        var total = await queue.Count(asked.Filter);
        var pages = (int)Math.Max(1, (total + PageSize - 1) / PageSize);

        // The last page may have emptied since its link was made.
        var choice = asked with { Page = Math.Min(asked.Page, pages) };
        var jobs = await queue.List(choice.Filter, (choice.Page - 1) * PageSize, PageSize);
        var queues = await queue.Queues();
        var tabs = AllStates.Select(state => Tab(choice, state, queues, total));
        var list =
            jobs.Count == 0 ? Markup.Of($"<p>No {Name(choice.State)} job matches.</p>") : List(choice, jobs, total);
        return layout.Page(
            $"{choice.State} jobs",
            Section.Jobs,
            $"""<nav aria-label="States">{tabs}</nav>{Filters(choice, queues, jobs)}{list}{Pager(choice, pages)}"""
        );
    }

    private static Markup Select(string label, string name, IEnumerable<string> values, string? chosen)
    {
        var options =
            from value in values.Append(chosen).OfType<string>().Distinct().Order(StringComparer.Ordinal)
            let selected = Markup.If(value == chosen, $" selected")
            select Markup.Of($"<option{selected}>{value}</option>");
        return $"""<label>{label} <select name="{name}"><option value="">all</option>{options}</select></label>""";
    }

    private static string TimeHeading(JobState state) =>
        state switch
        {
            JobState.Scheduled or JobState.Waiting => "Due",
            JobState.Retrying => "Next try",
            JobState.Running => "Started",
            _ => "Ended",
        };

    // Other tabs show only the counts that the queues already have, since each further one could read a million rows.
    private Markup Tab(JobChoice choice, JobState state, IReadOnlyList<QueueInfo> queues, long total)
    {
        var text = $"{state}";
        if (state == choice.State)
            text += $" {Number(total)}";
        else if (choice.Type is null && state != JobState.Finished)
        {
            var chosen = queues.Where(each => choice.Queue is null || each.Name == choice.Queue);
            text += $" {Number(chosen.Sum(each => each.Counts[state]))}";
        }

        return Layout.Link(layout.ListUrl(choice with { State = state, Page = 1 }), text, state == choice.State);
    }

    private Markup Filters(JobChoice choice, IReadOnlyList<QueueInfo> queues, IReadOnlyList<QueuedJob> jobs)
    {
        var byQueue = Select("Queue", "queue", queues.Select(each => each.Name), choice.Queue);
        var byClass = Select("Class", "class", classes.Concat(jobs.Select(job => job.Type)), choice.Type);
        return $"""
            <form action="{layout.Url("jobs")}" class="bar" autocomplete="off">
            <input type="hidden" name="state" value="{Name(choice.State)}">
            {byQueue} {byClass} <button class="plain">Filter</button>
            </form>
            """;
    }

    private Markup List(JobChoice choice, IReadOnlyList<QueuedJob> jobs, long total)
    {
        string[] headings = ["Tick", "Job", "Queue", "Failures", TimeHeading(choice.State)];
        var table = Layout.Table("Jobs", headings, jobs.Select(Row));
        var forTicked = Layout.Buttons(choice.State, "change", "ticked");
        var forAll = Layout.Buttons(choice.State, "all", $"all {Number(total)}");

        // After Back, a browser would restore the ticks by position, onto other jobs.
        return $"""
            <form method="post" action="{layout.Url("change")}" autocomplete="off">
            {Layout.Hidden(choice.Fields)}{table}
            <div class="bar">{forTicked}<span style="flex: 1"></span>{forAll}</div>
            </form>
            """;
    }

    private Markup Row(QueuedJob job)
    {
        var link = Layout.Link(layout.Url($"jobs/{job.Id}"), job.Type);
        var arguments = Shorten(JobArguments.Masked(job.Arguments), MaxLength);
        var error = LastErrorOf(job) is { } message ? Markup.Of($"<br>{Shorten(message, MaxLength)}") : Markup.Empty;
        return $"""
            <tr><td><input type="checkbox" name="id" value="{job.Id}" aria-label="{job.Type} {job.Id}"></td>
            <td class="wide">{link} <span class="quiet">{arguments}</span>{error}</td>
            <td>{job.Queue}</td><td>{job.Failures}</td><td>{layout.Time(TimeOf(job))}</td></tr>
            """;
    }

    private Markup Pager(JobChoice choice, int pages)
    {
        Markup To(int page, string text) =>
            Markup.If(
                page >= 1 && page <= pages && page != choice.Page,
                Layout.Link(layout.ListUrl(choice with { Page = page }), text)
            );

        Markup[] before = [To(1, "First"), To(choice.Page - 1, "Previous")];
        Markup[] after = [To(choice.Page + 1, "Next"), To(pages, "Last")];
        var place = $"Page {Number(choice.Page)} of {Number(pages)}";
        return Markup.If(pages > 1, $"""<nav aria-label="Pages">{before}<span>{place}</span>{after}</nav>""");
    }
}
