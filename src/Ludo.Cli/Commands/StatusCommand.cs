namespace Ludo.Cli;

internal sealed class StatusCommand : MonitorCommand
{
    private readonly Terminal terminal;

    public StatusCommand(Terminal terminal)
        : base("status", "Show what a running application is doing.", flag: "--json")
    {
        this.terminal = terminal;
        Add(new System.CommandLine.Option<bool>("--json") { Description = "Print JSON." });
    }

    protected override Task Print(StatusClient client, bool hasFlag) =>
        client.PrintStatus(asJson: hasFlag, terminal.Out);
}
