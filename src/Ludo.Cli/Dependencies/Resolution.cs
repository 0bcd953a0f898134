using System.Text.RegularExpressions;
using Ludo.Dev;

namespace Ludo.Cli;

/// <summary>
/// Has NuGet resolve an application's requirements. If that fails, the application's files are put back as they were.
/// </summary>
internal sealed class Resolution(Application application, DependenciesFile file)
{
    /// <summary>NuGet's errors and warnings, at the line of the requirement that they are about.</summary>
    public List<AppDiagnostic> Diagnostics { get; } = [];

    /// <summary>Returns the lines of the resolved tree, or null after an error.</summary>
    public async Task<List<string>?> Run(CancellationToken cancellation)
    {
        var tests = application.Tests;
        var forTests = file.Requirements.FindAll(requirement => requirement.IsForTests);
        if (tests is null && forTests is [var first, ..])
            throw first.At.Error(
                CliDiagnostics.BadDependencies,
                $"{first.Name} is for tests, and there is no test project. Run 'ludo add testing'."
            );

        var config = application.NuGetConfig;
        var before = new[] { application.ProjectFile, tests?.ProjectFile, config }
            .OfType<string>()
            .ToDictionary(path => path, path => File.Exists(path) ? File.ReadAllBytes(path) : null);
        List<string>? lines = null;
        try
        {
            var others =
                file.Feeds.Count == 0 ? [] : await PackageSources.OfThisMachine(application.Folder, cancellation);
            DependencyWriter.Sources(config, file.Feeds, others);
            if (tests is not null)
                DependencyWriter.References(tests, forTests, []);
            var own = await Resolve(application, [.. file.Requirements.Except(forTests)], showsAll: true, cancellation);
            if (own is null)
                return null;
            var testLines = forTests is [] ? [] : await Resolve(tests!, forTests, showsAll: false, cancellation);
            if (testLines is null)
                return null;

            lines = [.. own, .. testLines];
            return lines;
        }
        finally
        {
            foreach (var (path, content) in lines is null ? before : [])
            {
                if (content is null)
                    File.Delete(path);
                else
                    File.WriteAllBytes(path, content);
            }
        }
    }

    // What is to be excluded, and at which version, is known only once NuGet has resolved it.
    private async Task<List<string>?> Resolve(
        Application project,
        List<Requirement> requirements,
        bool showsAll,
        CancellationToken cancellation
    )
    {
        DependencyWriter.References(project, requirements, []);
        if (await Restore(project, cancellation) is not { } graph)
            return null;
        var excluded = graph.ExcludedBy(requirements);
        DependencyWriter.References(project, requirements, excluded);
        if (excluded.Count > 0 && await Restore(project, cancellation) is null)
            return null;

        bool IsShown(string id) =>
            showsAll
            || requirements.Exists(requirement => requirement.Name.Equals(id, StringComparison.OrdinalIgnoreCase));
        return [project.Name, .. graph.Tree(IsShown, excluded.ConvertAll(package => package.Id))];
    }

    private async Task<PackageGraph?> Restore(Application project, CancellationToken cancellation)
    {
        var resultFile = Path.GetTempFileName();
        try
        {
            // Without --force, a floating version would stay at what it once resolved to.
            string[] arguments =
            [
                "restore",
                project.ProjectFile,
                "--force",
                "-v:quiet",
                "-getProperty:ProjectAssetsFile",
                $"-getResultOutputFile:{resultFile}",
            ];
            var (succeeded, output) = await Dotnet.Run(project.Folder, arguments, cancellation);
            Diagnostics.AddRange(BuildOutput.Parse(output).Select(AtRequirement).Except(Diagnostics).ToList());
            if (!succeeded && !Diagnostics.Exists(diagnostic => diagnostic.IsError))
                throw Dotnet.Failed("restore", output);
            if (!succeeded)
                return null;

            var assetsPath = await File.ReadAllTextAsync(resultFile, cancellation);
            var assets = await File.ReadAllTextAsync(assetsPath.Trim(), cancellation);
            return new PackageGraph(assets);
        }
        finally
        {
            File.Delete(resultFile);
        }
    }

    private AppDiagnostic AtRequirement(AppDiagnostic diagnostic)
    {
        var subject = file.Requirements.Find(requirement =>
            Regex.IsMatch(diagnostic.Text, $@"(?i)(?<![\w./-]){Regex.Escape(requirement.Name)}(?![\w/-]|\.\w)")
        );

        // Play writes "name version" for a Java library whose organisation has the same name.
        var hint =
            diagnostic.Id == "NU1101"
                ? ". Check its spelling. If it is a Java library, it has to be replaced with a NuGet package."
                : null;
        var text = hint is null ? diagnostic.Text : diagnostic.Text.TrimEnd('.') + hint;
        return subject is null
            ? diagnostic
            : diagnostic with
            {
                File = subject.At.Source,
                Line = subject.At.Line,
                Column = subject.At.Column,
                Text = text,
            };
    }
}
