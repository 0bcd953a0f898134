using Ludo.Cli.Scripting;

namespace Ludo.Cli;

internal sealed class ConsoleCommand : ConfCommand
{
    // EF Core would warn of each First() that has no order.
    private const string QuietQueries = "--application.log.Microsoft.EntityFrameworkCore.Query=ERROR";

    private readonly Terminal terminal;
    private readonly System.CommandLine.Option<string> code = new("--eval", "-e")
    {
        Description = "Runs this C#, prints its value, and ends.",
        HelpName = "CODE",
    };

    public ConsoleCommand(Terminal terminal)
        : base("console", "Open a C# prompt inside an application, with its services and its contexts.")
    {
        this.terminal = terminal;
        Add(code);
    }

    protected override Task<int> Run(Application application, string[] settings, CancellationToken cancellation) =>
        ProgramCall.Run(
            application,
            PackageStore.Core,
            [QuietQueries, .. settings],
            terminal,
            cancellation,
            ConsoleHook.Variables(Call.GetValue(code))
        );
}
