using System.Diagnostics;

namespace Ludo.Dev;

/// <summary>What answers requests for one snapshot: the application at an address, or the page that says why not.</summary>
/// <param name="Snapshot">The files that it was made from.</param>
/// <param name="Address">Where the application listens.</param>
/// <param name="Failure">Why it does not.</param>
/// <param name="MayPass">Whether the failure may go away with no edit, as when a database was down.</param>
internal sealed record Generation(SourceSnapshot Snapshot, Uri? Address, Report? Failure, bool MayPass = false)
{
    /// <summary>The compiler's warnings.</summary>
    public IReadOnlyList<Mistake> Warnings { get; init; } = [];

    /// <summary>The warnings of the conf and the messages, a line each.</summary>
    public string StartWarnings { get; init; } = "";
}

/// <summary>Keeps the running application equal to its files. Every request looks at them first, so none is answered by old code.</summary>
internal sealed class ReloadLoop(ProjectCompiler compiler, IDevTool tool, IReadOnlyList<string> settings, CancellationToken stopping) : IAsyncDisposable
{
    private readonly SemaphoreSlim turn = new(1);
    private WorkerProcess? worker;
    private Generation? current;
    private ProgramImage? runningImage;
    private CheckedFiles? checkedFiles;
    private long lookedAt;
    private bool mayPatch = true;

    /// <summary>Raised with each new snapshot, before it is compiled.</summary>
    public event Action<SourceSnapshot>? Changed;

    /// <summary>The generation for the files as they were when this was called, or later.</summary>
    /// <param name="isRequest">Whether someone is waiting for a page, which is a reason to try again what failed.</param>
    public async Task<Generation> Fresh(bool isRequest)
    {
        var arrived = Stopwatch.GetTimestamp();
        await turn.WaitAsync(stopping);
        try
        {
            // Requests that waited together share one look.
            if (current is not null && lookedAt > arrived) return current;
            lookedAt = Stopwatch.GetTimestamp();
            var snapshot = compiler.Scan();
            if (snapshot != current?.Snapshot) Changed?.Invoke(snapshot);

            var isOutdated = snapshot.CompileKey != current?.Snapshot.CompileKey || snapshot.RunKey != current.Snapshot.RunKey;
            var isWorthRetrying = isRequest && (current?.MayPass == true || (current?.Address is not null && worker!.HasExited));
            return current = isOutdated || isWorthRetrying ? await Reload(snapshot) : current! with { Snapshot = snapshot };
        }
        finally
        {
            turn.Release();
        }
    }

    /// <summary>Why a request that was sent to a generation got no answer, if its process died.</summary>
    public async Task<Report?> Crash(Generation generation) =>
        worker is { } running && generation.Address == current?.Address && turn.CurrentCount > 0 ? await running.ReportIfCrashed() : null;

    /// <summary>The warnings of the compiler, and of the conf, the messages and the evolutions.</summary>
    public List<Mistake> WarningsOf(Generation generation) =>
    [
        .. generation.Warnings,
        .. BuildOutput.Messages(generation.StartWarnings),
        .. CheckEvolutions(generation.Snapshot).Where(mistake => !mistake.IsError),
    ];

    /// <summary>Readies the compiler for the first edit.</summary>
    public async Task WarmUp()
    {
        await turn.WaitAsync(stopping);
        if (current is { Address: not null }) compiler.WarmUp(current.Snapshot, stopping);
        turn.Release();
    }

    public async ValueTask DisposeAsync()
    {
        await turn.WaitAsync();
        await EndWorker();
        turn.Dispose();
    }

    private async Task<Generation> Reload(SourceSnapshot snapshot)
    {
        var started = Stopwatch.GetTimestamp();
        var changes = current is null
            ? []
            : snapshot.ChangesSince(current.Snapshot).Select(path => Path.GetRelativePath(compiler.Project.Folder, path)).ToList();
        Generation next;
        try
        {
            next = await Replace(snapshot);
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            // Such as a library that was deleted or is being rewritten. Starting from nothing mends that.
            tool.Report(exception is LudoException ? exception.Message : exception.ToString());
            compiler.Reset();
            await EndWorker();
            next = new Generation(snapshot, null, ExceptionPage.For(compiler.Project.Folder, exception, null), MayPass: true);
        }

        if (next.Snapshot != snapshot) Changed?.Invoke(next.Snapshot);
        var cause = changes switch { [] => "", [var only] => $" after {only}", _ => $" after {changes[0]} and {changes.Count - 1} more" };
        var time = $"{Stopwatch.GetElapsedTime(started).TotalMilliseconds:0} ms{cause.Replace('\\', '/')}";
        if (next.Address is null) tool.Say("Waiting for a change. Ctrl+C stops.");
        else if (next.Address != current?.Address) tool.Say($"{(changes.Count == 0 ? "Started" : "Reloaded")} in {time} (process {worker!.Id})");
        return next;
    }

    private async Task<Generation> Replace(SourceSnapshot snapshot)
    {
        while (compiler.NeedsMsbuild(snapshot))
        {
            await EndWorker();
            var built = await compiler.AskMsbuild(stopping);
            if (built.Any(mistake => mistake.IsError)) return Failed(snapshot, built) with { MayPass = true };
            Show(built);
            snapshot = compiler.Scan();
        }

        // A new static file alone, such as an upload, seldom changes the code, and then the application is left running.
        var mayStay = current is { Address: not null } && snapshot.RunKey == current.Snapshot.RunKey && worker is { HasExited: false };
        var stopped = mayStay ? null : StopApplication();
        Compiled compiled;
        try
        {
            compiled = await compiler.Compile(snapshot, mayPatch, stopping);
        }
        finally
        {
            await (stopped ?? Task.CompletedTask);
        }

        if (mayStay && ReferenceEquals(compiled.Image, runningImage)) return current! with { Snapshot = snapshot, Warnings = compiled.Mistakes };
        if (stopped is null) await StopApplication();
        if (compiled.Image is not { } image) return Failed(snapshot, compiled.Mistakes);
        Show(compiled.Mistakes);

        if (image.HasOwnMain) await EndWorker();
        worker ??= new WorkerProcess(tool, compiler.Project, image, settings);
        var (address, failure) = await StartUnlessEdited(worker, runningImage = image, snapshot);
        if (address is not null) return new Generation(snapshot, address, null) { Warnings = compiled.Mistakes, StartWarnings = worker!.StartWarnings };
        if (failure is { Causes.Count: > 0 }) return Failed(snapshot, failure.Causes) with { MayPass = true };
        if (failure is not null) return new Generation(snapshot, null, failure, MayPass: true);

        // The worker would not take the patch, as when a debugger is attached.
        (mayPatch, current) = (false, null);
        return await Replace(snapshot);
    }

    // A start that never ends, such as a loop in a constructor, must not keep the fix from being loaded.
    private async Task<(Uri?, Report?)> StartUnlessEdited(WorkerProcess process, ProgramImage image, SourceSnapshot snapshot)
    {
        var starting = process.Start(image, stopping);
        while (await Task.WhenAny(starting, Task.Delay(WorkerProcess.TimeToStop, stopping)) != starting)
        {
            stopping.ThrowIfCancellationRequested();
            if (compiler.Scan().RunKey == snapshot.RunKey) continue;
            await EndWorker();
            break;
        }

        return await starting;
    }

    private Generation Failed(SourceSnapshot snapshot, IEnumerable<Mistake> mistakes)
    {
        var ordered = Mistake.CausesFirst(mistakes);
        Show(ordered);
        return new Generation(snapshot, null, MistakePage.For(compiler.Project.Folder, ordered));
    }

    // Few enough that the first, which is the cause, stays on the screen.
    private void Show(IReadOnlyList<Mistake> mistakes)
    {
        const int MostShown = 10;
        foreach (var mistake in mistakes.Take(MostShown)) tool.Report(mistake.ToString());
        if (mistakes.Count > MostShown) tool.Say($"And {mistakes.Count - MostShown} more. 'ludo check' lists them all.");
    }

    private IReadOnlyList<Mistake> CheckEvolutions(SourceSnapshot snapshot)
    {
        var known = checkedFiles;
        if (known?.Key != snapshot.SettingsKey) checkedFiles = known = new CheckedFiles(snapshot.SettingsKey, tool.CheckEvolutions());
        return known.Mistakes;
    }

    private async Task StopApplication()
    {
        if (worker is not null && !await worker.Stop()) await EndWorker();
    }

    private async Task EndWorker()
    {
        if (Interlocked.Exchange(ref worker, null) is { } ended) await ended.DisposeAsync();
    }

    private sealed record CheckedFiles(string Key, IReadOnlyList<Mistake> Mistakes);
}
