using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace Ludo;

/// <summary>Parses and runs the arguments of an <see cref="IProgramCommand"/>, alike in every package.</summary>
internal static class ProgramCommandLine
{
    /// <summary>The exit status of a command that was called wrongly.</summary>
    public const int UsageError = 2;

    /// <summary>Adds <c>--help</c> to a command, and parses its arguments.</summary>
    public static ParseResult Parse(Command command, string usage, IReadOnlyList<string> arguments)
    {
        command.Add(new HelpOption { Action = new UsageAction(command, usage) });
        return command.Parse(
            arguments,
            new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false }
        );
    }

    /// <summary>Runs the chosen action. Its exceptions reach the caller.</summary>
    public static Task<int> Invoke(ParseResult call, TextWriter output, TextWriter errors) =>
        call.InvokeAsync(
            new InvocationConfiguration
            {
                Output = output,
                Error = errors,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
            }
        );

    // The library's own help cannot show settings, which the program removes before the command sees its arguments.
    private sealed class UsageAction(Command command, string usage) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            var output = parseResult.InvocationConfiguration.Output;
            output.WriteLine($"Usage: {usage}");
            output.WriteLine();
            output.WriteLine(command.Description);
            output.WriteLine();
            IEnumerable<Symbol> symbols = [.. command.Subcommands, .. command.Options];
            foreach (var symbol in symbols)
                output.WriteLine($"  {symbol.Name, -14}{symbol.Description}");
            return 0;
        }
    }
}
