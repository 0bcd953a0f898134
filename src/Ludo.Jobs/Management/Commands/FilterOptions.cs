using System.CommandLine;
using System.Globalization;
using Ludo.CompilerServices;
using TextOption = System.CommandLine.Option<string>;

namespace Ludo.Jobs;

/// <summary>The options that choose jobs, and what they mean.</summary>
internal sealed class FilterOptions(IJobQueue queue, IEnumerable<JobDefinition> definitions, TerminalText errors)
{
    public const int DefaultLimit = 20;

    private static readonly string[] Names = ["state", "queue", "class", "limit", "skip"];
    private static readonly string[] Synonyms = ["status", "type", "job", "name", "kind", "q", "s", "c"];

    private readonly TextOption state = new("--state");
    private readonly TextOption queueName = new("--queue");
    private readonly TextOption className = new("--class");
    private readonly TextOption limit = new("--limit");
    private readonly TextOption skip = new("--skip");

    public IEnumerable<Symbol> Filters => [state, queueName, className];

    public IEnumerable<Symbol> Paging => [limit, skip];

    /// <summary>
    /// Whether a name is one of these, or was probably meant to be. Taken for a setting, the misspelt option of
    /// <c>discard all --qeue=mail</c> would let it delete the failed jobs of every queue.
    /// </summary>
    public static bool Resembles(string option)
    {
        var name = option.TrimStart('-');
        return !name.Contains('.') && (Synonyms.Contains(name) || Suggestions.Nearest(name, Names) is not null);
    }

    public int LimitOf(ParseResult call) => ReadNumber(call, limit, DefaultLimit);

    public int SkipOf(ParseResult call) => ReadNumber(call, skip, 0);

    public async Task<JobFilter> Read(ParseResult call)
    {
        // An empty variable in a script must not widen the choice.
        if (Filters.OfType<TextOption>().FirstOrDefault(option => call.GetValue(option) == "") is { } empty)
            throw new LudoException(JobsDiagnostics.Usage, $"{empty.Name} has no value. Give it one.");

        return new JobFilter
        {
            State = call.GetValue(state) is { } stateName ? ReadState(stateName) : null,
            Queue = call.GetValue(queueName) is { } name ? await ReadQueue(name) : null,
            Type = call.GetValue(className) is { } typed ? await ReadClass(typed) : null,
        };
    }

    private static int ReadNumber(ParseResult call, TextOption option, int otherwise)
    {
        if (call.GetValue(option) is not { } text)
            return otherwise;
        return int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            ? number
            : throw new LudoException(JobsDiagnostics.Usage, $"{option.Name} takes a number, such as 100.");
    }

    private static JobState ReadState(string text)
    {
        if (JobText.ParseState(text) is { } state)
            return state;
        var names = JobText.AllStates.Select(JobText.Name).ToList();
        var fix = Suggestions.DidYouMean(text, names, $"Write one of {string.Join(", ", names)}.");
        throw new LudoException(JobsDiagnostics.Usage, $"There is no state '{text}'. {fix}");
    }

    private async Task<string> ReadQueue(string name)
    {
        QueueArgument.Check(name, await queue.Queues(), errors);
        return name;
    }

    private async Task<string> ReadClass(string typed)
    {
        var known = definitions.Select(job => job.Name).ToList();

        // Stored jobs may name a class that is gone.
        if (known.Contains(typed) || await queue.Count(new JobFilter { Type = typed }) > 0)
            return typed;
        if (ClassNames.Matching(typed, known) is [var found])
            return found;
        var fix = ClassNames.Hint(typed, known, "'jobs list' shows the class of each job.");
        throw new LudoException(JobsDiagnostics.UnknownJobClass, $"'{typed}' does not name one job class. {fix}");
    }
}
