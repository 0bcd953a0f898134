using System.Data.Common;
using Ludo.CompilerServices;
using Ludo.Extensibility;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Jobs;

/// <summary>Answers one request that has been let in to the dashboard.</summary>
internal sealed class DashboardRequest(HttpContext http, PathString root)
{
    private const string ContentSecurityPolicy =
        "default-src 'none'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; frame-ancestors 'none'";

    private readonly IJobQueue queue = http.RequestServices.GetRequiredService<IJobQueue>();
    private readonly Layout layout = new(http, root);

    public async Task Respond()
    {
        // Under no-referrer, a browser would not name the origin of the dashboard's own forms.
        http.Response.Headers["Referrer-Policy"] = "same-origin";

        // In dev, the reload loop adds a script to each page.
        if (http.RequestServices.GetRequiredService<LudoEnvironment>().Mode != LudoMode.Dev)
            http.Response.Headers.ContentSecurityPolicy = ContentSecurityPolicy;

        IResult result;
        try
        {
            result = await Route();
        }
        catch (Exception failure) when (failure is DbException or LudoException)
        {
            var reason = (failure as LudoException)?.Description ?? failure.Message;
            result = layout.Message("The queue's database has failed", reason, StatusCodes.Status503ServiceUnavailable);
        }

        await result.ExecuteAsync(http);
    }

    private async Task<IResult> Route()
    {
        var request = http.Request;
        var segments = request.Path.Value![root.Value!.Length..].Split('/', StringSplitOptions.RemoveEmptyEntries);
        if (HttpMethods.IsPost(request.Method))
            return await Post(segments);
        if (!HttpMethods.IsGet(request.Method) && !HttpMethods.IsHead(request.Method))
            return NotFound();

        var fields = await request.ReadFields();
        var overview = new OverviewPages(queue, layout);
        return segments switch
        {
            [] => await overview.Queues(),
            ["schedules"] => await overview.Schedules(),
            ["workers"] => await overview.Workers(),
            ["jobs"] when JobChoice.Read(fields) is { } choice => await ListPage().Show(choice),
            ["jobs", var text] when Guid.TryParse(text, out var id) => await new JobPage(queue, layout).Show(id),
            ["confirm"] when ChangeForm.Read(fields) is { } form => await new ChangePages(queue, layout).Ask(form),
            _ => NotFound(),
        };
    }

    private async Task<IResult> Post(string[] segments)
    {
        if (!IsFromOwnPage())
            return Layout.Refusal("Only the dashboard's own pages may send this.", StatusCodes.Status403Forbidden);

        var fields = await http.Request.ReadFields();
        var changes = new ChangePages(queue, layout);
        var name = fields["queue"].FirstOrDefault("");
        return segments switch
        {
            ["pause"] when QueueNames.Error(name) is null => await changes.Pause(name),
            ["resume"] when QueueNames.Error(name) is null => await changes.Resume(name),
            ["change"] when ChangeForm.Read(fields) is { } form => await changes.Apply(form),
            _ => layout.Message("That form is not complete", "Nothing has changed.", StatusCodes.Status400BadRequest),
        };
    }

    // Browsers send at least one of these headers with a form, so a post with neither is refused too.
    private bool IsFromOwnPage()
    {
        var request = http.Request;
        if (request.Headers["Sec-Fetch-Site"] is { Count: > 0 } site)
            return site == "same-origin";

        var origin = request.Headers.Origin.ToString();
        return origin.Equals($"{request.Scheme}://{request.Host}", StringComparison.OrdinalIgnoreCase)
            || (origin.Length > 0 && origin == new Uri(request.GetAbsolutePath()).GetLeftPart(UriPartial.Authority));
    }

    private JobListPage ListPage() =>
        new(queue, layout, [.. http.RequestServices.GetServices<JobDefinition>().Select(job => job.Name)]);

    private IResult NotFound() =>
        layout.Message("There is no such page", "Check its address.", StatusCodes.Status404NotFound);
}
