using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace Ludo.Cli;

/// <summary>
/// Keeps Ludo's packages in an application's <c>lib</c> folder, which is committed with it and which its nuget.config names by a
/// relative path. So any clone builds, with or without this tool.
/// </summary>
internal static class ApplicationPackages
{
    private const string Folder = "lib";
    private const string SourceName = "ludo";

    public static List<string> Referenced(Application application)
    {
        var project = Load(application.ProjectFile);
        var ids = project.Descendants("PackageReference").Select(reference => (string?)reference.Attribute("Include")).OfType<string>().ToList();
        return ids.Contains(PackageStore.Core) ? ids : throw new LudoException(
            CliProblems.NoApplication,
            $"{application.Name}.csproj has no PackageReference to Ludo. Add one, or use a ProjectReference if the application is inside Ludo's repository.");
    }

    /// <param name="application">The application.</param>
    /// <param name="ids">What its project file is to refer to.</param>
    /// <param name="files">Those packages with their dependencies.</param>
    /// <param name="otherSources">The names of the sources of every other package.</param>
    public static void Install(Application application, IEnumerable<string> ids, List<PackageFile> files, List<string> otherSources)
    {
        var project = Load(application.ProjectFile);
        var lib = Directory.CreateDirectory(Path.Combine(application.Folder, Folder)).FullName;
        foreach (var old in PackageFile.In(lib).Where(old => files.Exists(file => file.Id == old.Id))) File.Delete(old.Path);
        foreach (var file in files) File.Copy(file.Path, Path.Combine(lib, $"{file.Id}.{file.Version}.nupkg"), overwrite: true);

        foreach (var id in ids) Refer(project, files.Find(file => file.Id == id)!);
        var asItWas = new XmlWriterSettings { OmitXmlDeclaration = project.Declaration is null, Encoding = new UTF8Encoding(false) };
        using (var writer = XmlWriter.Create(application.ProjectFile, asItWas))
        {
            project.Save(writer);
        }

        if (files.Exists(file => file.Id == DataSetup.Package)) DataSetup.Apply(application);
        if (Directory.GetFiles(application.Folder, "nuget.config", new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive }) is [])
        {
            File.WriteAllText(Path.Combine(application.Folder, "nuget.config"), $"{NuGetConfig(otherSources)}\n");
        }
    }

    private static void Refer(XDocument project, PackageFile package)
    {
        var references = project.Descendants("PackageReference").ToList();
        var reference = references.Find(existing => (string?)existing.Attribute("Include") == package.Id);
        if (reference is null)
        {
            var last = references.FindLast(existing => (string?)existing.Attribute("Include") == PackageStore.Core)!;
            reference = new XElement("PackageReference", new XAttribute("Include", package.Id));
            last.AddAfterSelf((last.PreviousNode as XText)?.Value, reference);
        }

        reference.Element("Version")?.Remove();
        reference.SetAttributeValue("Version", package.Version);
    }

    // Once one package is mapped to a source NuGet wants them all mapped, hence the entries for the other sources.
    private static XElement NuGetConfig(List<string> otherSources)
    {
        static XElement Source(string name, params string[] patterns) =>
            new("packageSource", new XAttribute("key", name), patterns.Select(pattern => new XElement("package", new XAttribute("pattern", pattern))));

        return new XElement(
            "configuration",
            new XComment($" Ludo's packages come from the {Folder} folder, and are never looked up elsewhere. "),
            new XElement("packageSources", new XElement("add", new XAttribute("key", SourceName), new XAttribute("value", Folder))),
            new XElement("packageSourceMapping", Source(SourceName, "Ludo", "Ludo.*"), otherSources.Except([SourceName]).Select(name => Source(name, "*"))));
    }

    private static XDocument Load(string projectFile)
    {
        try
        {
            return XDocument.Load(projectFile, LoadOptions.PreserveWhitespace);
        }
        catch (XmlException error)
        {
            throw new LudoException(
                CliProblems.FileTrouble, $"The project file is not valid XML. {error.Message}",
                Path.GetFileName(projectFile), error.LineNumber, error.LinePosition);
        }
    }
}
