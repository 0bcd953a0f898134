using Ludo.Dev;

namespace Ludo.Cli;

internal static class Program
{
    private static Task<int> Main(string[] args)
    {
        SdkCompiler.Install();
        return CommandLine.Run(args, Terminal.OfProcess(), PackageStore.OfThisTool(), CancellationToken.None);
    }
}
