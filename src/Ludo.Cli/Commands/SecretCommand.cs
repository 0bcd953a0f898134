using System.CommandLine;

namespace Ludo.Cli;

internal sealed class SecretCommand : Command
{
    public SecretCommand(Terminal terminal)
        : base("secret", "Print a new value for application.secret.") =>
        SetAction(_ => terminal.Out.WriteLine(ApplicationSecret.Create()));
}
