namespace Ludo.Cli.Generators;

/// <summary>Has the changed application draft its next script, since only it has the model and the dialects.</summary>
internal static class EvolutionDraft
{
    // The program runs for a second, and serves nothing.
    private static readonly (string, string)[] QuickStart = [("DOTNET_gcServer", "0"), ("DOTNET_TieredPGO", "0")];

    public static async Task AddTo(Generation generation, string program, CancellationToken cancellation)
    {
        var folder = Directory.CreateTempSubdirectory("ludo-draft-");
        try
        {
            var lines = await Draft(generation, program, folder.FullName, cancellation);
            var scripts = folder.GetFiles("*.sql", SearchOption.AllDirectories).Select(file => file.FullName);
            foreach (var script in scripts.Order(StringComparer.Ordinal))
            {
                var path = Path.GetRelativePath(folder.FullName, script).Replace('\\', '/');
                generation.Changes.Create(path, await File.ReadAllTextAsync(script, cancellation));
            }

            // The scripts are listed with the other files. The rest are warnings, such as of lost data.
            generation.Notes.InsertRange(0, lines.Where(line => !line.StartsWith("Wrote ", StringComparison.Ordinal)));
            if (scripts.Any())
                generation.Notes.Add(
                    "Unless the database is empty, press Apply in the browser or run 'ludo evolutions apply'."
                );
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static async Task<string[]> Draft(
        Generation generation,
        string program,
        string folder,
        CancellationToken cancellation
    )
    {
        var (succeeded, output) = await generation.Terminal.While("Drafting the evolution", () =>
            Dotnet.Run(
                generation.Application.Folder,
                [program, "evolutions", "new", "--out", folder],
                cancellation,
                QuickStart
            )
        );
        var lines = output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        if (succeeded)
            return lines;

        foreach (var line in lines)
            generation.Terminal.Report(line);
        throw new LudoException(
            CliDiagnostics.NotGenerated,
            "The evolution could not be drafted, so nothing was written. Correct that, or use --no-evolution."
        );
    }
}
