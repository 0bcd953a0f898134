using System.Security.Cryptography;
using System.Text;

namespace Ludo.Data;

/// <summary>The next script of a database, in each of its dialects.</summary>
/// <param name="drafts">The drafts, the one for the database's own dialect first.</param>
internal sealed class DraftSet(IReadOnlyList<Draft> drafts)
{
    public IReadOnlyList<Draft> All => drafts;

    public bool IsEmpty => drafts.All(draft => draft.IsEmpty);

    /// <summary>What only a person can decide. Tables come first, since renaming one brings up its columns.</summary>
    public List<Leftover> Leftovers =>
        [
            .. drafts
                .SelectMany(draft => draft.Findings.Leftovers)
                .DistinctBy(leftover => leftover.Name, StringComparer.OrdinalIgnoreCase)
                .OrderByDescending(leftover => leftover.IsTable),
        ];

    /// <summary>A hash of the drafts, which makes sure that what was shown is what is written.</summary>
    public string Fingerprint
    {
        get
        {
            var text = string.Join('\0', drafts.Select(draft => draft.Text));
            return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)))[..16];
        }
    }

    /// <summary>The drafts' lines, each once. A line names its dialects unless it holds for all.</summary>
    public List<string> Collect(Func<Draft, IEnumerable<string>> linesOf)
    {
        var lines = drafts.SelectMany(draft =>
            linesOf(draft).Distinct().Select(line => (Line: line, draft.Dialect.Name))
        );
        return
        [
            .. lines
                .GroupBy(each => each.Line, each => each.Name)
                .Select(group =>
                    group.Count() == drafts.Count ? group.Key : $"For {string.Join(" and ", group)}: {group.Key}"
                ),
        ];
    }

    /// <summary>Throws for a choice that fits no dialect, which is most likely a misspelling.</summary>
    public void Validate(DraftChoices choices)
    {
        if (drafts.Count == 0)
            return;
        var failed = choices.Renames.Find(rename => drafts.All(draft => draft.Renamer.Failures.ContainsKey(rename)));
        if (failed is not null)
        {
            throw new LudoException(
                DataDiagnostics.BadChoice,
                $"'--rename {failed}' cannot be drafted. {drafts[0].Renamer.Failures[failed]}"
            );
        }

        var droppable = drafts
            .SelectMany(draft => draft.Comparison.Droppable)
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
        if (choices.Drops.FirstOrDefault(name => !droppable.Contains(name)) is not { } unknown)
            return;
        var choice = droppable.Count == 0 ? "There is no such thing." : $"That is: {string.Join(", ", droppable)}.";
        throw new LudoException(
            DataDiagnostics.BadChoice,
            $"'--drop {unknown}' cannot be drafted. A draft drops only what the application's scripts make and the "
                + $"model lacks. {Suggestions.DidYouMean(unknown, droppable, choice)}"
        );
    }
}
