namespace Ludo.Jobs;

/// <summary>Runs a job repeatedly: first after one interval, then that long after each run has ended.</summary>
/// <remarks>In a cluster, one node runs it.</remarks>
/// <param name="interval">
/// A duration such as <c>"10mn"</c>; or a conf key, as <c>"cron.name"</c> or <c>"${any.key}"</c>, whose value may be
/// <c>never</c>.
/// </param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class EveryAttribute(string interval) : Attribute
{
    /// <summary>The duration, or the conf key.</summary>
    public string Interval => interval;
}

/// <summary>Runs a job at set times. Runs never overlap, and times that were missed are skipped.</summary>
/// <remarks>In a cluster, one node runs it.</remarks>
/// <param name="cron">
/// Second, minute, hour, day, month, weekday and an optional year, as <c>"0 0 12 * * ?"</c>; or a conf key, as for
/// <see cref="EveryAttribute"/>.
/// </param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class OnAttribute(string cron) : Attribute
{
    /// <summary>The cron expression, or the conf key.</summary>
    public string Cron => cron;

    /// <summary>A zone such as <c>Europe/Berlin</c>. The default is <c>jobs.timeZone</c>, or else UTC.</summary>
    public string? TimeZone { get; set; }
}

/// <summary>Runs a job on every node before it serves requests. A failure stops the start.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class OnApplicationStartAttribute : Attribute
{
    /// <summary>Runs it beside the first requests instead. A failure is then only logged.</summary>
    public bool Async { get; set; }
}

/// <summary>Runs a job on every node after its last request.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class OnApplicationStopAttribute : Attribute;
