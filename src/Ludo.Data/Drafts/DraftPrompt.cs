using System.Globalization;

namespace Ludo.Data;

/// <summary>Asks on a terminal what has become of a table or a column that the model lacks.</summary>
internal sealed class DraftPrompt(TextReader input, TextWriter output)
{
    /// <summary>Null if nobody is there to answer.</summary>
    public static DraftPrompt? OnTerminal(TextWriter output)
    {
        var isTerminal = output == Console.Out && !Console.IsOutputRedirected && !Console.IsInputRedirected;
        return isTerminal ? new DraftPrompt(Console.In, output) : null;
    }

    /// <summary>Adds the answer to the choices. There is no default, so that Enter alone decides nothing.</summary>
    /// <exception cref="LudoException">The input ended.</exception>
    public void Ask(Leftover leftover, DraftChoices choices)
    {
        output.WriteLine(leftover.Statement);
        foreach (var (index, name) in leftover.NewNames.Index())
            output.WriteLine($"  {index + 1}  It was renamed to {name}");
        output.WriteLine($"  d  Drop it, with its {(leftover.IsTable ? "rows" : "values")}");
        output.WriteLine("  k  Keep it, outside the model");

        var numbers = Enumerable.Range(1, leftover.NewNames.Count).Select(number => $"{number}, ");
        var question = $"Type {string.Concat(numbers)}d or k: ";
        do
        {
            output.Write(question);
        } while (!TryAccept(ReadAnswer(), leftover, choices));
        output.WriteLine();
    }

    private static bool TryAccept(string answer, Leftover leftover, DraftChoices choices)
    {
        var isNumber = int.TryParse(answer, NumberStyles.None, CultureInfo.InvariantCulture, out var number);
        if (isNumber && leftover.NewNames.ElementAtOrDefault(number - 1) is { } name)
            choices.Renames.Add(new Rename(leftover.Name, name));
        else if (answer is "d" or "drop")
            choices.Drops.Add(leftover.Name);
        else if (answer is "k" or "keep")
            choices.Keeps.Add(leftover.Name);
        else
            return false;
        return true;
    }

    private string ReadAnswer() =>
        input.ReadLine()?.Trim().ToLowerInvariant()
        ?? throw new LudoException(
            DataDiagnostics.BadChoice,
            "The question was not answered, so no script was written. Answer it, or use --rename or --drop."
        );
}
