namespace Ludo.Cli;

internal static class Program
{
    private static Task<int> Main(string[] args) => CommandLine.Run(args, Terminal.OfProcess(), PackageStore.OfThisTool(), CancellationToken.None);
}
