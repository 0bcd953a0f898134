namespace Ludo.Dev;

/// <summary>
/// What one <c>ludo run</c> leaves in <c>obj</c> for the next: the project's description and the last image, each with
/// the key of the files it came from.
/// </summary>
internal sealed class RunCache(string projectFile, string workFolder)
{
    // Another build of this tool may use another format.
    private static readonly string ToolVersion = typeof(RunCache).Module.ModuleVersionId.ToString();

    private readonly string folder = Path.Combine(Path.GetDirectoryName(projectFile)!, "obj", workFolder);

    /// <summary>Where MSBuild writes the project's description.</summary>
    public string DescriptionFile => Path.Combine(folder, "project.txt");

    public ProjectDescription ReadDescription() =>
        new(projectFile, File.Exists(DescriptionFile) ? File.ReadAllLines(DescriptionFile) : []);

    public bool HasDescriptionFor(string key) => Read("project.key", key, static _ => "") is not null;

    public void MarkDescriptionValidFor(string key) => Write("project.key", key, static _ => { });

    public void DeleteDescription()
    {
        Write("project.key", "", static _ => { });
        File.Delete(DescriptionFile);
    }

    public CompileResult? ReadResult(string key) => Read("image.bin", key, static input =>
        {
            var image = ProgramImage.Read(input);
            return new CompileResult(image, AppDiagnostic.ReadAll(input));
        });

    public void WriteResult(string key, ProgramImage image, IReadOnlyList<AppDiagnostic> warnings) =>
        Write("image.bin", key, output =>
        {
            image.Write(output);
            AppDiagnostic.WriteAll(output, warnings);
        });

    private T? Read<T>(string name, string key, Func<BinaryReader, T> read)
        where T : class
    {
        try
        {
            using var input = new BinaryReader(File.OpenRead(Path.Combine(folder, name)));
            return input.ReadString() == ToolVersion + key ? read(input) : null;
        }
        catch (Exception exception) when (exception is IOException or FormatException)
        {
            return null;
        }
    }

    // Renames a temporary file, so that a killed run leaves no partial file.
    private void Write(string name, string key, Action<BinaryWriter> write)
    {
        var path = Path.Combine(Directory.CreateDirectory(folder).FullName, name);
        var temporary = $"{path}.{Environment.ProcessId}";
        using (var output = new BinaryWriter(File.Create(temporary)))
        {
            output.Write(ToolVersion + key);
            write(output);
        }

        File.Move(temporary, path, overwrite: true);
    }
}
