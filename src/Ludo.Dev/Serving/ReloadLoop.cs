using System.Diagnostics;

namespace Ludo.Dev;

/// <summary>
/// What serves requests for one snapshot: the application at an address, or the page that says why not.
/// </summary>
/// <param name="Snapshot">The files that it was made from.</param>
/// <param name="Address">Where the application listens.</param>
/// <param name="Failure">Why it does not.</param>
/// <param name="IsTransient">Whether the failure may go away with no edit, as when a database was down.</param>
internal sealed record Generation(SourceSnapshot Snapshot, Uri? Address, Report? Failure, bool IsTransient = false)
{
    /// <summary>The compiler's warnings.</summary>
    public IReadOnlyList<AppDiagnostic> Warnings { get; init; } = [];

    /// <summary>The warnings of the conf and the messages, a line each.</summary>
    public string StartWarnings { get; init; } = "";
}

/// <summary>
/// Keeps the running application equal to its files. Every request scans them first, so none is served by old code.
/// </summary>
internal sealed class ReloadLoop(
    ProjectCompiler compiler,
    IDevTool tool,
    IReadOnlyList<string> settings,
    CancellationToken stopping
) : IAsyncDisposable
{
    private readonly SemaphoreSlim gate = new(1);
    private WorkerProcess? worker;
    private Generation? current;
    private ProgramImage? runningImage;
    private EvolutionCheck? evolutionCheck;
    private long scannedAt;
    private bool mayPatch = true;

    /// <summary>Raised with each new snapshot, before it is compiled.</summary>
    public event Action<SourceSnapshot>? Changed;

    /// <summary>The generation for the files as they were when this was called, or later.</summary>
    /// <param name="isRequest">
    /// Whether someone is waiting for a page, which is a reason to try again what failed.
    /// </param>
    public async Task<Generation> GetCurrent(bool isRequest)
    {
        var arrived = Stopwatch.GetTimestamp();
        await gate.WaitAsync(stopping);
        try
        {
            // Requests that waited together share one scan.
            if (current is not null && scannedAt > arrived)
                return current;
            scannedAt = Stopwatch.GetTimestamp();
            var snapshot = compiler.Scan();
            if (snapshot != current?.Snapshot)
                Changed?.Invoke(snapshot);

            var isOutdated =
                snapshot.CompileKey != current?.Snapshot.CompileKey || snapshot.RunKey != current.Snapshot.RunKey;
            var isWorthRetrying =
                isRequest && (current?.IsTransient == true || (current?.Address is not null && worker!.HasExited));
            current = isOutdated || isWorthRetrying ? await Reload(snapshot) : current! with { Snapshot = snapshot };
            return current;
        }
        finally
        {
            gate.Release();
        }
    }

    /// <summary>Why a request that was sent to a generation got no response, if its process died.</summary>
    public async Task<Report?> Crash(Generation generation) =>
        worker is { } running && generation.Address == current?.Address && gate.CurrentCount > 0
            ? await running.ReportIfCrashed()
            : null;

    /// <summary>The warnings of the compiler, and of the conf, the messages and the evolutions.</summary>
    public List<AppDiagnostic> WarningsOf(Generation generation) =>
        [
            .. generation.Warnings,
            .. BuildOutput.Parse(generation.StartWarnings),
            .. CheckEvolutions(generation.Snapshot).Where(diagnostic => !diagnostic.IsError),
        ];

    /// <summary>Warms up the compiler for the first edit.</summary>
    public async Task WarmUp()
    {
        await gate.WaitAsync(stopping);
        if (current is { Address: not null })
            compiler.WarmUp(current.Snapshot, stopping);
        gate.Release();
    }

    public async ValueTask DisposeAsync()
    {
        await gate.WaitAsync();
        await StopWorker();
        gate.Dispose();
    }

    private async Task<Generation> Reload(SourceSnapshot snapshot)
    {
        var started = Stopwatch.GetTimestamp();
        var changes = current is null
            ? []
            : snapshot
                .ChangesSince(current.Snapshot)
                .Select(path => Path.GetRelativePath(compiler.Project.Folder, path))
                .ToList();
        Generation next;
        try
        {
            next = await Replace(snapshot);
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            // Such as a library that was deleted or is being rewritten. A clean start fixes that.
            tool.Report(exception is LudoException ? exception.Message : exception.ToString());
            compiler.Reset();
            await StopWorker();
            next = new Generation(
                snapshot,
                null,
                ExceptionPage.For(compiler.Project.Folder, exception, null),
                IsTransient: true
            );
        }

        if (next.Snapshot != snapshot)
            Changed?.Invoke(next.Snapshot);
        var cause = changes switch
        {
            [] => "",
            [var only] => $" after {only}",
            _ => $" after {changes[0]} and {changes.Count - 1} more",
        };
        var time = $"{Stopwatch.GetElapsedTime(started).TotalMilliseconds:0} ms{cause.Replace('\\', '/')}";
        if (next.Address is null)
            tool.ShowProgress("Waiting for a change. Ctrl+C stops.");
        else if (next.Address != current?.Address)
            tool.ShowProgress($"{(changes.Count == 0 ? "Started" : "Reloaded")} in {time} (process {worker!.Id})");
        return next;
    }

    private async Task<Generation> Replace(SourceSnapshot snapshot)
    {
        while (compiler.NeedsMsbuild(snapshot))
        {
            await StopWorker();
            var built = await compiler.RunMsbuild(stopping);
            if (built.Any(diagnostic => diagnostic.IsError))
                return Failed(snapshot, built) with { IsTransient = true };
            Show(built);
            snapshot = compiler.Scan();
        }

        // A new static file alone, such as an upload, seldom changes the code, and then the application is left
        // running.
        var canKeepRunning =
            current is { Address: not null }
            && snapshot.RunKey == current.Snapshot.RunKey
            && worker is { HasExited: false };
        var stopped = canKeepRunning ? null : StopApplication();
        CompileResult compiled;
        try
        {
            compiled = await compiler.Compile(snapshot, mayPatch, stopping);
        }
        finally
        {
            await (stopped ?? Task.CompletedTask);
        }

        if (canKeepRunning && ReferenceEquals(compiled.Image, runningImage))
            return current! with { Snapshot = snapshot, Warnings = compiled.Diagnostics };
        if (stopped is null)
            await StopApplication();
        if (compiled.Image is not { } image)
            return Failed(snapshot, compiled.Diagnostics);
        Show(compiled.Diagnostics);

        if (image.HasOwnMain)
            await StopWorker();
        worker ??= new WorkerProcess(tool, compiler.Project, image, settings);
        runningImage = image;
        var (address, failure) = await StartUnlessEdited(worker, image, snapshot);
        if (address is not null)
            return new Generation(snapshot, address, null)
            {
                Warnings = compiled.Diagnostics,
                StartWarnings = worker!.StartWarnings,
            };
        if (failure is { Causes.Count: > 0 })
            return Failed(snapshot, failure.Causes) with { IsTransient = true };
        if (failure is not null)
            return new Generation(snapshot, null, failure, IsTransient: true);

        // The worker refused the patch, as when a debugger is attached.
        mayPatch = false;
        current = null;
        return await Replace(snapshot);
    }

    // A start that never ends, such as a loop in a constructor, must not keep the fix from being loaded.
    private async Task<(Uri?, Report?)> StartUnlessEdited(
        WorkerProcess process,
        ProgramImage image,
        SourceSnapshot snapshot
    )
    {
        var starting = process.Start(image, stopping);
        while (await Task.WhenAny(starting, Task.Delay(WorkerProcess.TimeToStop, stopping)) != starting)
        {
            stopping.ThrowIfCancellationRequested();
            if (compiler.Scan().RunKey == snapshot.RunKey)
                continue;
            await StopWorker();
            break;
        }

        return await starting;
    }

    private Generation Failed(SourceSnapshot snapshot, IEnumerable<AppDiagnostic> diagnostics)
    {
        var ordered = AppDiagnostic.CausesFirst(diagnostics);
        Show(ordered);
        return new Generation(snapshot, null, DiagnosticPage.For(compiler.Project.Folder, ordered));
    }

    // Few enough that the first, which is the cause, stays on the screen.
    private void Show(IReadOnlyList<AppDiagnostic> diagnostics)
    {
        const int MaxShown = 10;
        foreach (var diagnostic in diagnostics.Take(MaxShown))
            tool.Report(diagnostic.ToString());
        if (diagnostics.Count > MaxShown)
            tool.ShowProgress($"And {diagnostics.Count - MaxShown} more. 'ludo check' lists them all.");
    }

    private IReadOnlyList<AppDiagnostic> CheckEvolutions(SourceSnapshot snapshot)
    {
        var cached = evolutionCheck;
        if (cached?.Key != snapshot.SettingsKey)
        {
            cached = new EvolutionCheck(snapshot.SettingsKey, tool.CheckEvolutions());
            evolutionCheck = cached;
        }

        return cached.Diagnostics;
    }

    private async Task StopApplication()
    {
        if (worker is not null && !await worker.Stop())
            await StopWorker();
    }

    private async Task StopWorker()
    {
        if (Interlocked.Exchange(ref worker, null) is { } ended)
            await ended.DisposeAsync();
    }

    private sealed record EvolutionCheck(string Key, IReadOnlyList<AppDiagnostic> Diagnostics);
}
