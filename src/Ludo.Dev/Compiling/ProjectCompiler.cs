namespace Ludo.Dev;

/// <summary>Has MSBuild run a target of the application's project, and returns its errors and warnings.</summary>
internal delegate Task<IReadOnlyList<AppDiagnostic>> BuildTarget(
    string target,
    string[] properties,
    CancellationToken cancellation
);

/// <summary>
/// Turns the application's files into an image by the cheapest way: from the cache, in memory, or after asking MSBuild.
/// </summary>
internal sealed class ProjectCompiler
{
    private readonly BuildTarget build;
    private readonly RunCache cache;
    private SourceScanner scanner;
    private string? describedKey;
    private Task<InMemoryCompiler>? compiler;
    private (string Key, CompileResult Result)? last;

    /// <param name="projectFile">The application's project.</param>
    /// <param name="workFolder">A folder under <c>obj</c> that no other command writes to.</param>
    /// <param name="build">Runs MSBuild.</param>
    public ProjectCompiler(string projectFile, string workFolder, BuildTarget build)
    {
        this.build = build;
        cache = new RunCache(projectFile, workFolder);
        Project = cache.ReadDescription();
        scanner = new SourceScanner(Project);
        if (!Project.IsIntact)
            return;

        var key = Scan().BuildKey;
        if (cache.HasDescriptionFor(key))
            describedKey = key;
    }

    public ProjectDescription Project { get; private set; }

    public SourceSnapshot Scan() => scanner.Scan();

    public bool NeedsMsbuild(SourceSnapshot snapshot) => snapshot.BuildKey != describedKey;

    /// <summary>
    /// Has MSBuild restore, build the referenced projects and describe this one. Take a new snapshot afterwards.
    /// </summary>
    public async Task<IReadOnlyList<AppDiagnostic>> RunMsbuild(CancellationToken cancellation)
    {
        describedKey = null;
        compiler = null;
        last = null;
        cache.DeleteDescription();
        var before = Scan();
        var startedAt = DateTime.UtcNow;
        var diagnostics = await build("LudoDescribe", [$"LudoDescription={cache.DescriptionFile}"], cancellation);
        if (diagnostics.Any(diagnostic => diagnostic.IsError))
            return diagnostics;

        Project = cache.ReadDescription();
        scanner = new SourceScanner(Project);
        var after = Scan();

        // A file that was saved while MSBuild ran may not be in its description, so MSBuild must run again.
        var wasSavedMeanwhile = after
            .With(Role.Build)
            .Any(file =>
                before.Files.TryGetValue(file.Path, out var cached)
                    ? cached.Version != file.Version
                    : file.Stamp.Written >= startedAt && file.Stamp.Written <= DateTime.UtcNow
            );
        if (wasSavedMeanwhile)
            return diagnostics;

        describedKey = after.BuildKey;
        cache.MarkDescriptionValidFor(describedKey);
        return diagnostics;
    }

    public async Task<CompileResult> Compile(SourceSnapshot snapshot, bool mayPatch, CancellationToken cancellation)
    {
        if (last is var (key, cached) && key == snapshot.CompileKey && (mayPatch || cached.Image?.Patch is null))
            return cached;
        var result = last is null ? cache.ReadResult(snapshot.CompileKey) : null;
        if (result is null)
        {
            compiler ??= Task.FromResult(NewCompiler());
            var inMemory = await compiler;
            result = await inMemory.Compile(snapshot, mayPatch, cancellation);
        }

        if (compiler is not null && result.Image is not null)
            cache.WriteResult(snapshot.CompileKey, result.Image, result.Diagnostics);
        last = (snapshot.CompileKey, result);
        return result;
    }

    /// <summary>
    /// After a start from the cache, compiles once in the background, so that the first edit finds Roslyn warm.
    /// </summary>
    public void WarmUp(SourceSnapshot snapshot, CancellationToken cancellation) =>
        compiler ??= Task.Run(
            async () =>
            {
                var warm = NewCompiler();
                await warm.Compile(snapshot, mayPatch: false, cancellation);
                return warm;
            },
            cancellation
        );

    /// <summary>Discards all that may be stale, after a failure that the files do not explain.</summary>
    public void Reset()
    {
        describedKey = null;
        compiler = null;
        last = null;
    }

    private InMemoryCompiler NewCompiler()
    {
        SdkCompiler.Prefer(Project.Compiler);
        return new InMemoryCompiler(Project);
    }
}
