namespace Ludo.Cli.Tests;

/// <summary>One call of the command line, made in this process.</summary>
internal sealed record Call(int Status, string Output, string Errors)
{
    public static Task<Call> Ludo(params string[] args) => With(new BundledPackages("absent"), args);

    public static async Task<Call> With(PackageStore packages, params string[] args)
    {
        using StringWriter output = new() { NewLine = "\n" },
            errors = new() { NewLine = "\n" };
        var status = await CommandLine.Run(args, new Terminal(output, errors), packages, CancellationToken.None);
        return new Call(status, output.ToString(), errors.ToString());
    }
}
