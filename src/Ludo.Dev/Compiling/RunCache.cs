namespace Ludo.Dev;

/// <summary>
/// What one <c>ludo run</c> leaves in <c>obj</c> for the next: MSBuild's answer and the last image, each with the key of the files it came from.
/// </summary>
internal sealed class RunCache(string projectFile, string workFolder)
{
    // Another build of this tool may keep other things.
    private static readonly string Tool = typeof(RunCache).Module.ModuleVersionId.ToString();

    private readonly string folder = Path.Combine(Path.GetDirectoryName(projectFile)!, "obj", workFolder);

    /// <summary>Where MSBuild writes its answer.</summary>
    public string AnswerFile => Path.Combine(folder, "project.txt");

    public ProjectDescription ReadAnswer() => new(projectFile, File.Exists(AnswerFile) ? File.ReadAllLines(AnswerFile) : []);

    public bool IsAnswerFor(string key) => Read("project.key", key, static _ => "") is not null;

    public void KeepAnswerFor(string key) => Write("project.key", key, static _ => { });

    public void ForgetAnswer()
    {
        Write("project.key", "", static _ => { });
        File.Delete(AnswerFile);
    }

    public Compiled? ResultFor(string key) => Read("image.bin", key, static input =>
    {
        var image = ProgramImage.Read(input);
        return new Compiled(image, Mistake.ReadAll(input));
    });

    public void KeepResult(string key, ProgramImage image, IReadOnlyList<Mistake> warnings) => Write("image.bin", key, output =>
    {
        image.Write(output);
        Mistake.WriteAll(output, warnings);
    });

    private T? Read<T>(string name, string key, Func<BinaryReader, T> read)
        where T : class
    {
        try
        {
            using var input = new BinaryReader(File.OpenRead(Path.Combine(folder, name)));
            return input.ReadString() == Tool + key ? read(input) : null;
        }
        catch (Exception exception) when (exception is IOException or FormatException)
        {
            return null;
        }
    }

    // By renaming, so that a run that is killed leaves no half of a file.
    private void Write(string name, string key, Action<BinaryWriter> write)
    {
        var path = Path.Combine(Directory.CreateDirectory(folder).FullName, name);
        var draft = $"{path}.{Environment.ProcessId}";
        using (var output = new BinaryWriter(File.Create(draft)))
        {
            output.Write(Tool + key);
            write(output);
        }

        File.Move(draft, path, overwrite: true);
    }
}
