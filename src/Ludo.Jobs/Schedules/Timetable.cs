using Ludo.CompilerServices;
using Microsoft.Extensions.Configuration;

namespace Ludo.Jobs;

/// <summary>The application's schedules that are not turned off.</summary>
internal sealed class Timetable(IEnumerable<JobDefinition> definitions, IConfiguration config)
{
    public IReadOnlyList<Schedule> All { get; } = [.. definitions.SelectMany(job => Schedule.Of(job, config))];
}
