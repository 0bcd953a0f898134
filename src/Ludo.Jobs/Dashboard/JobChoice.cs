using System.Globalization;

namespace Ludo.Jobs;

/// <summary>Which jobs a list shows. It goes from page to page in links and forms.</summary>
/// <remarks>It always has a state, so a form in a stale tab leaves alone the jobs that have moved on.</remarks>
internal sealed record JobChoice(JobState State, string? Queue = null, string? Type = null, int Page = 1)
{
    private const int MaxPage = 1_000_000;

    public JobFilter Filter =>
        new()
        {
            State = State,
            Queue = Queue,
            Type = Type,
        };

    public IEnumerable<KeyValuePair<string, string?>> Fields =>
        [
            new("state", JobText.Name(State)),
            new("queue", Queue),
            new("class", Type),
            new("page", Page == 1 ? null : Page.ToString(CultureInfo.InvariantCulture)),
        ];

    /// <summary>Null if the fields name no state.</summary>
    public static JobChoice? Read(ILookup<string, string> fields)
    {
        string? Text(string name) => fields[name].FirstOrDefault()?.Trim() is { Length: > 0 } text ? text : null;

        if (JobText.ParseState(Text("state")) is not { } state)
            return null;
        var page = int.TryParse(Text("page"), CultureInfo.InvariantCulture, out var number) ? number : 1;
        return new JobChoice(state, Text("queue"), Text("class"), Math.Clamp(page, 1, MaxPage));
    }
}
