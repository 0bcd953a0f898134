using Ludo.Dev;

namespace Ludo.Cli.Generators;

/// <summary>Compiles an application in memory, as <c>ludo run</c> does, with changes that are not on disk.</summary>
internal sealed class Workspace
{
    private readonly ProjectDescription project;
    private readonly SourceSnapshot files;
    private readonly InMemoryCompiler compiler;

    private Workspace(Application application, ProjectDescription project, SourceSnapshot files)
    {
        this.project = project;
        this.files = files;
        compiler = new InMemoryCompiler(project);
        Code = new ApplicationCode(application, compiler.ReadSources(files));
    }

    public ApplicationCode Code { get; }

    /// <summary>Null after reporting why MSBuild cannot describe the project.</summary>
    public static async Task<Workspace?> Open(
        Application application,
        Terminal terminal,
        CancellationToken cancellation
    )
    {
        var source = new ProjectCompiler(
            application.ProjectFile,
            "ludo-generate",
            new DevTool(application, terminal).Build
        );
        if (source.NeedsMsbuild(source.Scan()))
        {
            var errors = (await source.RunMsbuild(cancellation)).Where(diagnostic => diagnostic.IsError).ToList();
            errors.ForEach(error => terminal.Report(error.ToString()));
            if (errors.Count > 0)
                return null;
        }

        SdkCompiler.Prefer(source.Project.Compiler);
        return new Workspace(application, source.Project, source.Scan());
    }

    public async Task<CompileResult> Compile(IEnumerable<Change> changes, CancellationToken cancellation)
    {
        var changed = new Dictionary<string, WatchedFile>(files.Files);
        foreach (var change in changes)
        {
            if (RoleOf(change.Path) is not { } role)
                continue;
            var stamp = new FileStamp(Path.GetFullPath(change.Path, project.Folder), change.Content.Length, default);
            changed[stamp.Path] = new WatchedFile(stamp, role, change.Content, "generated", default);
        }

        // The compiler goes on to prepare for a next edit, which would only take time here.
        using var afterwards = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var result = await compiler.Compile(new SourceSnapshot(changed, false), mayPatch: false, afterwards.Token);
        await afterwards.CancelAsync();
        return result;
    }

    /// <summary>Puts a program beside its libraries, under <c>obj</c>, and gives its path.</summary>
    public string Save(ProgramImage image)
    {
        File.WriteAllBytes(project.Program, image.Assembly);
        return project.Program;
    }

    private static Role? RoleOf(string path) =>
        path.Split('/') switch
        {
            ["test" or "db", ..] => null,
            _ when path.EndsWith(".cs", StringComparison.Ordinal) => Role.Source,
            _ => Role.Additional,
        };
}
