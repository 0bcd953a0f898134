namespace Ludo.Cli.Generators;

/// <summary>Writes all of some changes, or none.</summary>
/// <remarks>
/// Each is first written beside its file, under a name that <c>ludo run</c> ignores. Renaming them all then takes only
/// a moment, and seldom fails.
/// </remarks>
internal sealed class ChangeWriter(string folder)
{
    private readonly Stack<Action> undo = [];

    public void Write(IReadOnlyList<Change> changes)
    {
        try
        {
            foreach (var change in changes)
                Stage(change);
            foreach (var change in changes)
                Commit(change);
        }
        catch
        {
            while (undo.TryPop(out var step))
                step();
            throw;
        }
    }

    private static string StagedPathOf(string path) => $"{path}.{Environment.ProcessId}.tmp";

    private void Stage(Change change)
    {
        var path = TargetOf(change);
        var current = File.Exists(path) ? File.ReadAllBytes(path) : null;
        var isUntouched = current is null ? change.Original is null : change.Original?.SequenceEqual(current) == true;
        if (!isUntouched)
        {
            throw new LudoException(
                CliDiagnostics.FileError,
                $"{change.Path} was changed in the meantime, so nothing was written. Run the command again."
            );
        }

        CreateFolder(Path.GetDirectoryName(path)!);
        var staged = StagedPathOf(path);

        // A rename would replace even a read-only file. The copy keeps its permissions.
        if (current is not null)
        {
            File.OpenWrite(path).Dispose();
            File.Copy(path, staged, overwrite: true);
        }

        undo.Push(() => File.Delete(staged));
        File.WriteAllBytes(staged, change.Content);
    }

    private void Commit(Change change)
    {
        var path = TargetOf(change);
        File.Move(StagedPathOf(path), path, overwrite: change.Original is not null);
        if (change.Original is null)
            undo.Push(() => File.Delete(path));
        else
            undo.Push(() => File.WriteAllBytes(path, change.Original));
    }

    private void CreateFolder(string path)
    {
        if (Directory.Exists(path))
            return;
        CreateFolder(Path.GetDirectoryName(path)!);
        Directory.CreateDirectory(path);
        undo.Push(() => Directory.Delete(path));
    }

    // A symbolic link stays one.
    private string TargetOf(Change change)
    {
        var path = Path.GetFullPath(change.Path, folder);
        return File.Exists(path) ? File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName ?? path : path;
    }
}
