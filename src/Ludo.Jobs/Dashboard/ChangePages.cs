namespace Ludo.Jobs;

/// <summary>What the dashboard's buttons do, and the question before a change that cannot be undone.</summary>
internal sealed class ChangePages(IJobQueue queue, Layout layout)
{
    private const int MaxNamed = 100;
    private const int MaxLength = 200;
    private const string NoneLeft = "Nothing has changed: those jobs are about to run, or no longer in that state.";

    public async Task<IResult> Pause(string name)
    {
        await queue.Pause(name);
        return layout.Redirect(layout.Home, $"The queue {name} is paused. Jobs that are running go on.");
    }

    public async Task<IResult> Resume(string name)
    {
        await queue.Resume(name);
        return layout.Redirect(layout.Home, $"The queue {name} is resumed.");
    }

    public async Task<IResult> Apply(ChangeForm form)
    {
        var list = layout.ListUrl(form.Choice);
        if (form.Ids is [])
            return layout.Redirect(list, "Nothing has changed: tick some jobs first.");
        if (form.NeedsQuestion)
        {
            var question = layout.Url("confirm", form.Fields);
            if (form.Confirmed is not { } agreed)
                return layout.Redirect(question);

            if (form.Ids is null && !IsAboutAsMany(await queue.Count(form.Filter), agreed))
                return layout.Redirect(question, "Nothing has changed yet: other jobs match than when you were asked.");
        }

        var count = await form.Change.Apply(queue, form.Filter);
        var summary = form.Change.Summary(count, form.Choice.State);
        if (count < form.Ids?.Count)
            summary += $" The others were no longer {JobText.Name(form.Choice.State)}.";
        return layout.Redirect(list, count == 0 ? NoneLeft : summary);
    }

    public async Task<IResult> Ask(ChangeForm form)
    {
        var choice = form.Choice;
        var count = await queue.Count(form.Filter);
        if (count == 0)
            return layout.Redirect(layout.ListUrl(choice), $"None of those jobs is {JobText.Name(choice.State)} now.");

        // A few jobs are shown and named by their ids, so that the answer covers exactly those.
        var named = count <= MaxNamed ? await queue.List(form.Filter, take: MaxNamed) : [];
        var answer = named.Count > 0 ? form with { Ids = [.. named.Select(job => job.Id)] } : form;
        var list = Markup.If(named.Count > 0, $"<ul>{named.Select(Item)}</ul>");
        var action = $"{Layout.Label(form.Change, choice.State)} {JobText.Jobs(count, choice.State)}";
        var scope = form.Ids is null
            ? $"That is all in {choice.Queue ?? "every queue"}, of {choice.Type ?? "every class"}."
            : "";
        return layout.Page(
            $"{action}?",
            Section.Jobs,
            $"""
            <p>{scope} {Consequence(form)}</p>
            <form method="post" action="{layout.Url("change")}" class="bar">
            {Layout.Hidden(answer.Fields)}
            <button name="confirmed" value="{count}">{action}</button>
            <a href="{layout.ListUrl(choice)}">No, go back</a>
            </form>
            {list}
            """
        );
    }

    // An answer in an old tab must not cover jobs that came later. A busy queue is never quite the same, though.
    private static bool IsAboutAsMany(long count, long agreed) => count >= agreed / 2 && count - agreed <= agreed / 100;

    private static Markup Item(QueuedJob job)
    {
        var arguments = JobText.Shorten(JobArguments.Masked(job.Arguments), MaxLength);
        return $"""<li><code>{job.Type} <span class="quiet">{arguments}</span></code></li>""";
    }

    private static string Consequence(ChangeForm form) =>
        form.Choice.State switch
        {
            _ when form.Change == JobChange.Discard => "A discarded job is deleted. This cannot be undone.",
            JobState.Running => "A running job is told to stop. What it has done so far stays done.",
            _ when form.Change == JobChange.Cancel => "A cancelled job does not run, unless someone retries it.",
            JobState.Finished => "A finished job does all its work once more.",
            JobState.Scheduled => "A scheduled job then runs at once, and not at its time.",
            _ => "Each runs as soon as a worker is free.",
        };
}
