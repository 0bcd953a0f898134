namespace Ludo.Jobs;

/// <summary>One job, with its arguments and its errors.</summary>
internal sealed class JobPage(IJobQueue queue, Layout layout)
{
    private const int MaxArgumentsLength = 100_000;

    public async Task<IResult> Show(Guid id)
    {
        if (await queue.List(new JobFilter { Ids = [id] }) is not [var job])
        {
            return layout.Message(
                "There is no such job",
                "It may have been discarded, or deleted after jobs.keepFinished.",
                StatusCodes.Status404NotFound
            );
        }

        var fields = Layout.Hidden([.. new JobChoice(job.State).Fields, new("id", $"{id}")]);
        var buttons = Layout.Buttons(job.State, "change", "this job");
        var arguments = JobText.Shorten(JobArguments.Masked(job.Arguments, isIndented: true), MaxArgumentsLength);
        var errors = job.Errors.Reverse().Select(Error);
        var errorSection = Markup.If(job.Errors.Count > 0, $"<h2>Errors, latest first</h2>{errors}");
        return layout.Page(
            job.Type,
            Section.Jobs,
            $"""
            <form method="post" action="{layout.Url("change")}" class="bar">{fields}{buttons}</form>
            <div class="scroll"><table class="facts">{Facts(job)}</table></div>
            <h2>Arguments</h2>
            <pre>{arguments}</pre>
            {errorSection}
            """
        );
    }

    private static Markup Fact(string name, object? value) =>
        Markup.If(value is not null, $"""<tr><th scope="row">{name}</th><td>{value}</td></tr>""");

    private Markup[] Facts(QueuedJob job) =>
        [
            Fact("Id", job.Id),
            Fact("State", Layout.Link(layout.ListUrl(new JobChoice(job.State)), JobText.Name(job.State))),
            Fact("Queue", job.Queue),
            Fact("Priority", job.Priority),
            Fact("Failed attempts", job.Failures),
            Fact("Queued", ExactTime(job.EnqueuedAt)),
            Fact("Due", job.EndedAt is null ? ExactTime(job.DueAt) : null),
            Fact("Last started", ExactTime(job.StartedAt)),
            Fact("Ended", ExactTime(job.EndedAt)),
            Fact("Worker", job.WorkerId is { } worker ? Layout.Link(layout.Url("workers"), worker) : null),
        ];

    private Markup? ExactTime(DateTimeOffset? moment) =>
        moment is null
            ? null
            : Markup.Of($"""{JobText.Moment(moment)} <span class="quiet">{layout.Time(moment)}</span>""");

    private Markup Error(JobError error)
    {
        var trace = Markup.If(
            error.StackTrace is not null,
            $"<details><summary>Stack trace</summary><pre>{error.StackTrace}</pre></details>"
        );
        return $"<p>{ExactTime(error.At)}<br><code>{error.Message}</code></p>{trace}";
    }
}
