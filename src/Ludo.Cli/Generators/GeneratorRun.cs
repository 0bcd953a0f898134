using Ludo.Dev;

namespace Ludo.Cli.Generators;

/// <summary>
/// Runs a generator, checks in memory that the result compiles, drafts its script, and only then writes.
/// </summary>
internal sealed class GeneratorRun(Application application, Terminal terminal)
{
    public bool IsDryRun { get; init; }

    public bool MayOverwrite { get; init; }

    public bool SkipsEvolution { get; init; }

    public async Task<int> Run(IGenerator generator, CancellationToken cancellation)
    {
        if (await Workspace.Open(application, terminal, cancellation) is not { } workspace)
            return CommandLine.UsersFault;

        var generation = new Generation(application, workspace.Code, terminal);
        generator.Generate(generation);
        RefuseToOverwrite(generation.Changes);

        var needsEvolution = generator.NeedsEvolution && !SkipsEvolution;
        var compiled = await terminal.While($"Checking {application.Name}", () =>
            workspace.Compile(generation.Changes.All, cancellation)
        );
        if (compiled.Image is null)
            await RefuseErrors(workspace, compiled, needsEvolution, cancellation);
        else if (needsEvolution)
            await EvolutionDraft.AddTo(generation, workspace.Save(compiled.Image), cancellation);

        Finish(generation.Changes, generation.Notes);
        return CommandLine.Success;
    }

    /// <summary>Copies built-in templates into the application, which then uses its own.</summary>
    public void CopyTemplates(IEnumerable<string> names)
    {
        var changes = new ChangeSet(application.Folder);
        foreach (var name in names)
            changes.Create(GeneratorTemplates.PathOf(name), GeneratorTemplates.ReadBuiltIn(name));
        RefuseToOverwrite(changes);
        Finish(changes, ["Change those that you want to, and delete the others."]);
    }

    private void RefuseToOverwrite(ChangeSet changes)
    {
        if (MayOverwrite || changes.Overwritten is not [var first, .. var others])
            return;
        var files = others.Count == 0 ? $"{first} is" : $"{first} and {others.Count} more files are";
        throw new LudoException(
            CliDiagnostics.AlreadyThere,
            $"{files} there already, so nothing was written. Choose another name, or overwrite with --force."
        );
    }

    // Errors that the application had before are no reason to stop, unless it has to run to draft a script.
    private async Task RefuseErrors(
        Workspace workspace,
        CompileResult after,
        bool mustRun,
        CancellationToken cancellation
    )
    {
        static (string, string?, string) Identity(AppDiagnostic error) => (error.Id, error.File, error.Text);

        var before = await workspace.Compile([], cancellation);
        var errors = after.Diagnostics.Where(diagnostic => diagnostic.IsError).ToList();
        var added = errors.ExceptBy(before.Diagnostics.Select(Identity), Identity).ToList();
        if (added.Count == 0 && !mustRun)
            return;

        foreach (var error in AppDiagnostic.CausesFirst(errors))
            terminal.Report(error.ToString());
        var description = before.Image is null
            ? $"{application.Name} does not compile, so nothing was written. Correct the errors first."
            : "The generated code would have these errors, so nothing was written. "
                + "Check the names, and any templates of your own.";
        throw new LudoException(CliDiagnostics.NotGenerated, description);
    }

    private void Finish(ChangeSet changes, List<string> notes)
    {
        var all = changes.All;
        if (!IsDryRun)
            new ChangeWriter(application.Folder).Write(all);
        foreach (var change in all)
        {
            terminal.Out.WriteLine($"{change.Verb, -8}{change.Path}");
            if (IsDryRun)
                terminal.Out.WriteLine(string.Concat(change.NewLines().Select(line => $"    {line}".TrimEnd() + "\n")));
        }

        var closing = IsDryRun ? ["Nothing was written, since this is a dry run."] : notes.Distinct();
        foreach (var line in closing)
            terminal.Error.WriteLine(line);
    }
}
