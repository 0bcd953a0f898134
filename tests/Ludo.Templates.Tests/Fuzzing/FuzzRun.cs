using System.Diagnostics;
using System.Globalization;
using System.Text.Json;

namespace Ludo.Templates.Tests;

/// <summary>
/// Tries the same few inputs in every run of the tests. With <c>FUZZ_MINUTES</c> set it goes on for that long, and
/// <c>FUZZ_SEED</c> chooses other inputs.
/// </summary>
internal static class FuzzRun
{
    private const int SlowSeconds = 5;

    // Not a measure of speed: an input takes milliseconds, and this only names the one that never ends.
    private static readonly TimeSpan HangLimit = TimeSpan.FromMinutes(2);

    public static Random NewRandom() => new(Setting("FUZZ_SEED") ?? 1);

    /// <summary>Checks inputs, and fails with the shortest input for each kind of fault.</summary>
    /// <param name="quickCount">How many inputs an ordinary run tries.</param>
    /// <param name="next">Makes an input.</param>
    /// <param name="findFault">Describes what is wrong for an input, or gives null.</param>
    public static async Task Check(int quickCount, Func<FuzzInput> next, Func<FuzzInput, string?> findFault)
    {
        var minutes = Setting("FUZZ_MINUTES");
        var clock = Stopwatch.StartNew();
        var faults = new Dictionary<string, (FuzzInput Input, string Fault)>();
        var count = 0;
        for (; minutes is null ? count < quickCount : clock.Elapsed.TotalMinutes < minutes; count++)
        {
            var input = next();
            var start = clock.Elapsed;
            var checking = Task.Run(() => findFault(input));
            var failure = await Record.ExceptionAsync(() => checking.WaitAsync(HangLimit));
            Assert.True(checking.IsCompleted, $"This input hangs: {JsonSerializer.Serialize(input)}");
            var seconds = (int)(clock.Elapsed - start).TotalSeconds;
            if (minutes is not null && seconds >= SlowSeconds)
                Console.Error.WriteLine($"This input took {seconds} s: {JsonSerializer.Serialize(input)}");
            if ((failure?.ToString() ?? await checking) is not { } fault)
                continue;

            var kind = fault.Split('\n')[0];
            if (!faults.TryGetValue(kind, out var known) || input.Text.Length < known.Input.Text.Length)
                faults[kind] = (input, fault);
        }

        if (minutes is not null)
            Console.Error.WriteLine($"Fuzzed {count} inputs in {minutes} minutes.");
        var reports = faults.Values.Select(found => $"{found.Fault}\n{found.Input.Path}:\n{found.Input.Text}\n");
        Assert.True(faults.Count == 0, string.Join("\n=====\n", reports));
    }

    private static int? Setting(string name) =>
        Environment.GetEnvironmentVariable(name) is { } text ? int.Parse(text, CultureInfo.InvariantCulture) : null;
}

/// <summary>A damaged file, by its path inside the application.</summary>
internal sealed record FuzzInput(string Path, string Text);
