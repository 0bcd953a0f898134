using Ludo.Dev;

namespace Ludo.Cli;

/// <summary>
/// Explains a build that did not compile as <c>ludo run</c> would: the cause first, with suggestions.
/// </summary>
/// <remarks>
/// A build cannot, since it runs no analyzer once a declaration has an error. Its verdict still stands.
/// </remarks>
internal static class BuildFailure
{
    public static async Task<ProjectBuild> Explain(
        Application application,
        ProjectBuild build,
        CancellationToken cancellation
    )
    {
        var isLudoProject = Directory.Exists(Path.Combine(application.Folder, "conf"));
        if (!isLudoProject || !build.Diagnostics.Any(diagnostic => diagnostic.IsError && IsFromCompiler(diagnostic)))
            return build;

        var compiler = new ProjectCompiler(application.ProjectFile, "ludo-check", async (target, properties, token) =>
            (await ProjectBuild.RunTarget(application, target, properties, token)).Diagnostics
        );
        if (compiler.NeedsMsbuild(compiler.Scan()))
        {
            var described = await compiler.RunMsbuild(cancellation);
            if (described.Any(diagnostic => diagnostic.IsError))
                return build;
        }

        var compiled = await compiler.Compile(compiler.Scan(), mayPatch: false, cancellation);
        if (compiled.Image is not null)
            return build;

        var fromOtherTools = build.Diagnostics.Where(diagnostic => !IsFromCompiler(diagnostic));
        return build with { Diagnostics = AppDiagnostic.CausesFirst([.. compiled.Diagnostics, .. fromOtherTools]) };
    }

    private static bool IsFromCompiler(AppDiagnostic diagnostic) =>
        diagnostic.Id.StartsWith("CS", StringComparison.Ordinal)
        || diagnostic.Id.StartsWith("LUDO", StringComparison.Ordinal);
}
