using System.Text;
using Spectre.Console;

namespace Ludo.Cli;

/// <summary>
/// Results go to standard output, and progress and diagnostics to standard error. Each is plain text when it is piped.
/// </summary>
internal sealed class Terminal(TextWriter output, TextWriter error)
{
    private IAnsiConsole? richOutput;
    private IAnsiConsole? richError;

    public TextWriter Out => output;

    public TextWriter Error => error;

    public static Terminal OfProcess()
    {
        Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        return new Terminal(Console.Out, Console.Error)
        {
            richOutput = Console.IsOutputRedirected ? null : Rich(Console.Out),
            richError = Console.IsErrorRedirected ? null : Rich(Console.Error),
        };
    }

    /// <summary>Shows an error or a warning. It is never wrapped, so that editors can follow its path.</summary>
    public void Report(string line)
    {
        const int Red = 31;
        const int Yellow = 33;
        var isError =
            line.Contains("error ", StringComparison.Ordinal) && !line.Contains(": warning ", StringComparison.Ordinal);
        var colour = isError ? Red : Yellow;
        error.WriteLine(
            richError?.Profile.Capabilities is { Ansi: true, ColorSystem: not ColorSystem.NoColors }
                ? $"\e[{colour}m{line}\e[0m"
                : line
        );
    }

    /// <summary>Says what is being waited for.</summary>
    public Task<T> While<T>(string activity, Func<Task<T>> work)
    {
        if (richError is not null)
            return richError.Status().StartAsync(Spectre.Console.Markup.Escape(activity), _ => work());
        error.WriteLine(activity + "...");
        return work();
    }

    /// <summary>Lets the user pick one of some words. Null if nobody is there to answer.</summary>
    public string? Ask(string question, IEnumerable<string> choices) =>
        richError?.Profile.Capabilities is { Ansi: true, Interactive: true } && !Console.IsInputRedirected
            ? richError.Prompt(new SelectionPrompt<string>().Title(question).AddChoices(choices))
            : null;

    /// <summary>Shows rows in columns. Piped, each row is one line and there are no headings.</summary>
    public void Table(string[] headings, IReadOnlyList<string[]> rows)
    {
        if (richOutput is not null)
        {
            var table = new Table().Border(TableBorder.Simple).AddColumns(headings);
            foreach (var row in rows)
                table.AddRow(row.Select(cell => new Text(cell)));
            richOutput.Write(table);
            return;
        }

        var widths = headings
            .Select((_, column) => rows.Select(row => row[column].Length).DefaultIfEmpty().Max())
            .ToList();
        foreach (var row in rows)
            output.WriteLine(string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd());
    }

    // A terminal that reports no size, as in some containers, would otherwise be drawn to with no width at all.
    private static IAnsiConsole? Rich(TextWriter writer) =>
        Console.WindowWidth > 0
            ? AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(writer) })
            : null;
}
