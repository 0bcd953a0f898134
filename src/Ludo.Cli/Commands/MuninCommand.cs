namespace Ludo.Cli;

internal sealed class MuninCommand(Terminal terminal)
    : MonitorCommand(
        "munin",
        "Print a running application's metrics as a Munin plugin, or with the word 'config' its graphs.",
        flag: "config"
    )
{
    protected override Task Print(StatusClient client, bool hasFlag) =>
        client.PrintMunin(isConfig: hasFlag, terminal.Out, terminal.Error);
}
