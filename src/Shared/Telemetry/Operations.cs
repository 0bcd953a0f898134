using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace Ludo;

/// <summary>
/// One kind of work of a package, such as running a job. Each run is a span of a trace, and a point of a histogram of
/// seconds.
/// </summary>
internal sealed class Operations(IMeterFactory meters, string package, string metric, string description) : IDisposable
{
    private readonly ActivitySource source = new(package);
    private readonly Histogram<double> durations = meters
        .Create(package)
        .CreateHistogram<double>(
            metric,
            "s",
            description,
            tags: null,
            new() { HistogramBucketBoundaries = [0.005, 0.01, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 300] }
        );

    /// <param name="name">The span's name.</param>
    /// <param name="kind">The span's kind.</param>
    /// <param name="tag">A tag of both the span and the histogram's point.</param>
    /// <param name="origin">A span of another trace that caused this work.</param>
    public Run Begin(string name, ActivityKind kind, KeyValuePair<string, object?> tag, ActivityContext? origin = null)
    {
        ActivityLink[]? links = origin is { } context ? [new ActivityLink(context)] : null;
        var span = source.StartActivity(kind, links: links, name: name)?.SetTag(tag.Key, tag.Value);
        return new Run(durations, span, tag, Stopwatch.GetTimestamp());
    }

    public void Dispose() => source.Dispose();

    /// <summary>A run that has begun.</summary>
    public readonly struct Run(
        Histogram<double> durations,
        Activity? span,
        KeyValuePair<string, object?> tag,
        long started
    )
    {
        /// <summary>Records it, and returns how long it took.</summary>
        public TimeSpan End(Exception? failure)
        {
            var elapsed = Stopwatch.GetElapsedTime(started);
            var tags = new TagList { tag };
            if (failure is not null)
            {
                tags.Add("error.type", failure.GetType().FullName);
                span?.SetTag("error.type", failure.GetType().FullName)
                    .SetStatus(ActivityStatusCode.Error)
                    .AddException(failure);
            }

            durations.Record(elapsed.TotalSeconds, tags);
            span?.Dispose();
            return elapsed;
        }
    }
}
