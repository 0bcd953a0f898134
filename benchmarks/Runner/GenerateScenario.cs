using System.Diagnostics;
using Ludo.TestKit;

namespace Benchmarks;

/// <summary>
/// The time of <c>ludo generate scaffold</c>, beside that of <c>ludo check</c> on the same application.
/// </summary>
internal static class GenerateScenario
{
    private static readonly string[] Fields = ["title:string", "body:text?", "due:date?", "status:enum=Open,Closed"];

    public static async Task Run(Options options)
    {
        using var scratch = new ScratchFolder();
        await Time(scratch.Root, Path.Combine(Repository.Root, "ludo"), "new", "desk", "--with", "data");
        var folder = scratch.PathOf("desk");
        string[] ludo = ["dotnet", DevRun.Built("Ludo.Cli")];

        // Restoring, and starting the compiler's server, belong to neither command.
        await Time(folder, [.. ludo, "check"]);
        Report.Header("scaffold", "generate ms", "check after it ms", "check again ms", "ratio", "to check again");
        for (var round = 1; round <= (options.IsQuick ? 3 : 12); round++)
        {
            var generate = await Time(folder, [.. ludo, "generate", "scaffold", $"Ticket{round}", .. Fields]);
            var check = await Time(folder, [.. ludo, "check"]);
            var again = await Time(folder, [.. ludo, "check"]);
            Report.Row(
                $"{round}",
                $"{generate:0}",
                $"{check:0}",
                $"{again:0}",
                $"{generate / check:0.00}",
                $"{generate / again:0.00}"
            );
        }
    }

    private static async Task<double> Time(string folder, params string[] command)
    {
        var started = Stopwatch.GetTimestamp();
        await ChildProcess.Run(folder, command, new Dictionary<string, string> { ["UseSharedCompilation"] = "true" });
        return Stopwatch.GetElapsedTime(started).TotalMilliseconds;
    }
}
