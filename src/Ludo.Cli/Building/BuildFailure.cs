using Ludo.Dev;

namespace Ludo.Cli;

/// <summary>Explains a build that did not compile as <c>ludo run</c> would: the cause first, with suggestions.</summary>
/// <remarks>A build cannot, since it runs no analyzer once a declaration has an error. Its verdict still stands.</remarks>
internal static class BuildFailure
{
    public static async Task<ProjectBuild> Explain(Application application, ProjectBuild build, CancellationToken cancellation)
    {
        var isLudoProject = Directory.Exists(Path.Combine(application.Folder, "conf"));
        if (!isLudoProject || !build.Messages.Any(message => message.IsError && IsCompilers(message))) return build;

        var compiler = new ProjectCompiler(
            application.ProjectFile,
            "ludo-check",
            async (target, properties, token) => (await ProjectBuild.RunTarget(application, target, properties, token)).Messages);
        if (compiler.NeedsMsbuild(compiler.Scan()))
        {
            var described = await compiler.AskMsbuild(cancellation);
            if (described.Any(message => message.IsError)) return build;
        }

        var compiled = await compiler.Compile(compiler.Scan(), mayPatch: false, cancellation);
        if (compiled.Image is not null) return build;

        var ofOtherTools = build.Messages.Where(message => !IsCompilers(message));
        return build with { Messages = Mistake.CausesFirst([.. compiled.Mistakes, .. ofOtherTools]) };
    }

    private static bool IsCompilers(Mistake message) =>
        message.Id.StartsWith("CS", StringComparison.Ordinal) || message.Id.StartsWith("LUDO", StringComparison.Ordinal);
}
