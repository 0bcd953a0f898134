using System.Text.RegularExpressions;
using Ludo.Dev;

namespace Ludo.Cli;

/// <summary>Has NuGet resolve an application's requirements. If that fails, the application's files are put back as they were.</summary>
internal sealed class Resolution(Application application, DependenciesFile file)
{
    /// <summary>NuGet's errors and warnings, at the line of the requirement that they are about.</summary>
    public List<Mistake> Messages { get; } = [];

    /// <summary>Gives the lines of the resolved tree, or null after an error.</summary>
    public async Task<List<string>?> Run(CancellationToken cancellation)
    {
        var (tests, forTests) = (application.Tests, file.Requirements.FindAll(each => each.IsForTests));
        if (tests is null && forTests is [var first, ..])
            throw first.At.Error(CliProblems.BadDependencies, $"{first.Name} is for tests, and there is no test project. Run 'ludo add testing'.");

        var config = application.NuGetConfig;
        var before = new[] { application.ProjectFile, tests?.ProjectFile, config }.OfType<string>()
            .ToDictionary(path => path, path => File.Exists(path) ? File.ReadAllBytes(path) : null);
        List<string>? lines = null;
        try
        {
            var others = file.Feeds.Count == 0 ? [] : await PackageSources.OfThisMachine(application.Folder, cancellation);
            DependencyWriter.Sources(config, file.Feeds, others);
            if (tests is not null) DependencyWriter.References(tests, forTests, []);
            if (await Resolve(application, [.. file.Requirements.Except(forTests)], showsAll: true, cancellation) is not { } own) return null;
            if (forTests is []) return lines = own;
            return lines = await Resolve(tests!, forTests, showsAll: false, cancellation) is { } more ? [.. own, .. more] : null;
        }
        finally
        {
            foreach (var (path, content) in lines is null ? before : [])
            {
                if (content is null) File.Delete(path);
                else File.WriteAllBytes(path, content);
            }
        }
    }

    // What is to be excluded, and at which version, is known only once NuGet has resolved it.
    private async Task<List<string>?> Resolve(Application project, List<Requirement> requirements, bool showsAll, CancellationToken cancellation)
    {
        DependencyWriter.References(project, requirements, []);
        if (await Restore(project, cancellation) is not { } graph) return null;
        var excluded = graph.ExcludedBy(requirements);
        DependencyWriter.References(project, requirements, excluded);
        if (excluded.Count > 0 && await Restore(project, cancellation) is null) return null;

        bool IsShown(string id) => showsAll || requirements.Exists(each => each.Name.Equals(id, StringComparison.OrdinalIgnoreCase));
        return [project.Name, .. graph.Tree(IsShown, excluded.ConvertAll(package => package.Id))];
    }

    private async Task<PackageGraph?> Restore(Application project, CancellationToken cancellation)
    {
        var answer = Path.GetTempFileName();
        try
        {
            // Without --force, a floating version would stay at what it once resolved to.
            string[] arguments = ["restore", project.ProjectFile, "--force", "-v:quiet", "-getProperty:ProjectAssetsFile", $"-getResultOutputFile:{answer}"];
            var (succeeded, output) = await Dotnet.Run(project.Folder, arguments, cancellation);
            Messages.AddRange(BuildOutput.Messages(output).Select(AtRequirement).Except(Messages).ToList());
            if (!succeeded && !Messages.Exists(message => message.IsError)) throw Dotnet.Failed("restore", output);
            return succeeded ? new PackageGraph(await File.ReadAllTextAsync((await File.ReadAllTextAsync(answer, cancellation)).Trim(), cancellation)) : null;
        }
        finally
        {
            File.Delete(answer);
        }
    }

    private Mistake AtRequirement(Mistake message)
    {
        var about = file.Requirements.Find(each => Regex.IsMatch(message.Text, $@"(?i)(?<![\w./-]){Regex.Escape(each.Name)}(?![\w/-]|\.\w)"));

        // Play writes "name version" for a Java library whose organisation has the same name.
        var hint = message.Id == "NU1101" ? ". Check its spelling. If it is a Java library, it has to be replaced with a NuGet package." : null;
        var text = hint is null ? message.Text : message.Text.TrimEnd('.') + hint;
        return about is null ? message : message with { File = about.At.Source, Line = about.At.Line, Column = about.At.Column, Text = text };
    }
}
