using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Dev;

/// <summary>The links at the foot of a dev page, as HTML.</summary>
internal static class DevLinks
{
    public static string Of(HttpContext http)
    {
        var modules = http.RequestServices.GetService<EnabledModules>()?.All ?? [];
        if (!modules.Any(module => module.GetType().FullName == "Ludo.Jobs.JobsModule"))
            return RequestPages.Link(http);

        var jobs = ReportWriter.Escape($"{RoutePages.PrefixOf(http)}/@jobs");
        return $"{RequestPages.Link(http)} · <a href=\"{jobs}\">Jobs</a>";
    }
}
