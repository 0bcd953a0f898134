namespace Ludo.Dev;

/// <summary>Has MSBuild run a target of the application's project, and gives its errors and warnings.</summary>
internal delegate Task<IReadOnlyList<Mistake>> BuildTarget(string target, string[] properties, CancellationToken cancellation);

/// <summary>Turns the application's files into an image by the cheapest way: from the cache, in memory, or after asking MSBuild.</summary>
internal sealed class ProjectCompiler
{
    private readonly BuildTarget build;
    private readonly RunCache cache;
    private SourceScanner scanner;
    private string? describedKey;
    private Task<InMemoryCompiler>? compiler;
    private (string Key, Compiled Result)? last;

    /// <param name="projectFile">The application's project.</param>
    /// <param name="workFolder">A folder under <c>obj</c> that no other command writes to.</param>
    /// <param name="build">Runs MSBuild.</param>
    public ProjectCompiler(string projectFile, string workFolder, BuildTarget build)
    {
        this.build = build;
        cache = new RunCache(projectFile, workFolder);
        scanner = new SourceScanner(Project = cache.ReadAnswer());
        if (Project.IsIntact && Scan().BuildKey is var key && cache.IsAnswerFor(key)) describedKey = key;
    }

    public ProjectDescription Project { get; private set; }

    public SourceSnapshot Scan() => scanner.Scan();

    public bool NeedsMsbuild(SourceSnapshot snapshot) => snapshot.BuildKey != describedKey;

    /// <summary>Has MSBuild restore, build the referenced projects and describe this one. Take a new snapshot afterwards.</summary>
    public async Task<IReadOnlyList<Mistake>> AskMsbuild(CancellationToken cancellation)
    {
        (describedKey, compiler, last) = (null, null, null);
        cache.ForgetAnswer();
        var (before, asked) = (Scan(), DateTime.UtcNow);
        var mistakes = await build("LudoDescribe", [$"LudoDescription={cache.AnswerFile}"], cancellation);
        if (mistakes.Any(mistake => mistake.IsError)) return mistakes;

        scanner = new SourceScanner(Project = cache.ReadAnswer());
        var after = Scan();

        // A file that was saved while MSBuild ran may not be in its answer, so it is asked again.
        var wasSavedMeanwhile = after.With(Role.Build).Any(file => before.Files.TryGetValue(file.Path, out var known)
            ? known.Version != file.Version
            : file.Stamp.Written >= asked && file.Stamp.Written <= DateTime.UtcNow);
        if (!wasSavedMeanwhile) cache.KeepAnswerFor(describedKey = after.BuildKey);
        return mistakes;
    }

    public async Task<Compiled> Compile(SourceSnapshot snapshot, bool mayPatch, CancellationToken cancellation)
    {
        if (last is var (key, known) && key == snapshot.CompileKey && (mayPatch || known.Image?.Patch is null)) return known;
        var result = last is null && cache.ResultFor(snapshot.CompileKey) is { } kept
            ? kept
            : await (await (compiler ??= Task.FromResult(NewCompiler()))).Compile(snapshot, mayPatch, cancellation);
        if (compiler is not null && result.Image is not null) cache.KeepResult(snapshot.CompileKey, result.Image, result.Mistakes);
        last = (snapshot.CompileKey, result);
        return result;
    }

    /// <summary>After a start from the cache, compiles once in the background, so that the first edit finds Roslyn warm.</summary>
    public void WarmUp(SourceSnapshot snapshot, CancellationToken cancellation) => compiler ??= Task.Run(
        async () =>
        {
            var warm = NewCompiler();
            await warm.Compile(snapshot, mayPatch: false, cancellation);
            return warm;
        },
        cancellation);

    /// <summary>Forgets all that may be stale, after a failure that the files do not explain.</summary>
    public void Reset() => (describedKey, compiler, last) = (null, null, null);

    private InMemoryCompiler NewCompiler()
    {
        SdkCompiler.Prefer(Project.Compiler);
        return new InMemoryCompiler(Project);
    }
}
