using System.Text.RegularExpressions;

namespace Ludo.Cli.Tutorial.Tests;

/// <summary>Does what docs/tutorial.md says, in a folder outside the checkout.</summary>
/// <remarks>
/// A shell block is run. Any other block is the file that the text last named before a colon, or a change to that file.
/// </remarks>
internal sealed partial class TutorialReader : IDisposable
{
    private const string KeepsRunning = "# leave it running";

    private readonly ScratchFolder scratch = new();
    private readonly Queue<string> sections = new(
        Repository.Read("docs/tutorial.md").ReplaceLineEndings("\n").Split("\n## ")[1..]
    );
    private ChildProcess? server;

    public bool HasStepsLeft => sections.Any(Block().IsMatch);

    public ChildProcess Server => server ?? throw new InvalidOperationException("No step has left a server running.");

    // The first block makes this folder, and the page has the others typed in it.
    private string Folder => Directory.Exists(scratch.PathOf("wall")) ? scratch.PathOf("wall") : scratch.Root;

    // The version under test goes to a package cache of the test's own, and what the machine has already is not fetched
    // again.
    private Dictionary<string, string> Variables =>
        new()
        {
            ["PATH"] = Repository.Root + Path.PathSeparator + Environment.GetEnvironmentVariable("PATH"),
            ["LUDO_HTTP_ADDRESS"] = "127.0.0.1",
            ["LUDO_HTTP_PORT"] = "0",
            ["PublishReadyToRun"] = "false",
            ["NUGET_PACKAGES"] = scratch.PathOf("packages"),
            ["NUGET_FALLBACK_PACKAGES"] = Environment.GetEnvironmentVariable("NUGET_PACKAGES")
                ?? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".nuget", "packages"),
        };

    /// <summary>Does each step of the next section, which has to have this heading.</summary>
    public async Task Follow(string heading)
    {
        var section = sections.Dequeue();
        Assert.StartsWith(heading + "\n", section);
        foreach (Match block in Block().Matches(section))
        {
            var (language, code) = (block.Groups["language"].Value, block.Groups["code"].Value);
            if (language == "sh")
            {
                await Run(code);
                continue;
            }

            var file = Path.Combine(Folder, NamedFile().Matches(section[..block.Index])[^1].Groups[1].Value);
            scratch[file] = language == "diff" ? Changed(scratch[file].ReplaceLineEndings("\n"), code) : code;
        }
    }

    public void StopServer()
    {
        server?.Dispose();
        server = null;
    }

    public void Dispose()
    {
        StopServer();
        scratch.Dispose();
    }

    private static string Changed(string text, string diff)
    {
        string Without(char mark) =>
            string.Concat(
                diff.TrimEnd('\n').Split('\n').Where(line => line[0] != mark).Select(line => line[1..] + "\n")
            );

        var around = text.Split(Without('+'));
        Assert.True(around.Length == 2, $"This change fits {around.Length - 1} places:\n{diff}\nThe file is:\n{text}");
        return string.Join(Without('-'), around);
    }

    private async Task Run(string script)
    {
        if (script.Contains(KeepsRunning, StringComparison.Ordinal))
            server = new ChildProcess(Folder, ["sh", "-ec", script], Variables);
        else
            await ChildProcess.Run(Folder, ["sh", "-ec", script], Variables);
    }

    [GeneratedRegex(@"^```(?<language>\w*)\n(?<code>.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex(@"`([\w./]+)`:$", RegexOptions.Multiline)]
    private static partial Regex NamedFile();
}
