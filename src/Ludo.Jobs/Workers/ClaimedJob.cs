using System.Data.Common;

namespace Ludo.Jobs;

/// <summary>A row that this node has claimed.</summary>
internal sealed record ClaimedJob(Guid Id, int Format, string Queue, string Type, string Data)
{
    public const string Columns =
        "id, format, queue, type, data, failures, crashes, errors, limit_key, limit_count, trace, unique_key";

    public int Failures { get; private init; }

    /// <summary>How many processes in a row have died while running it.</summary>
    public int Crashes { get; private init; }

    public string? Errors { get; private init; }

    public string? LimitKey { get; private init; }

    public int Limit { get; private init; }

    public string? Trace { get; private init; }

    /// <summary>Whether it may be claimed before there is a place for it.</summary>
    /// <remarks>
    /// A claim ends a job's uniqueness. And if a job kills a second process, all that it was claimed with run alone.
    /// </remarks>
    public bool CanBeClaimedEarly => !IsUnique && Crashes == 0;

    public bool IsUnique { get; private init; }

    public static ClaimedJob Read(DbDataReader row) =>
        new(row.Id(0), row.Count(1), row.GetString(2), row.GetString(3), row.GetString(4))
        {
            Failures = row.Count(5),
            Crashes = row.Count(6),
            Errors = row.Text(7),
            LimitKey = row.Text(8),
            Limit = row.Count(9),
            Trace = row.Text(10),
            IsUnique = !row.IsDBNull(11),
        };
}
