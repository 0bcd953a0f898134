using System.Xml.Linq;

namespace Ludo.Cli;

/// <summary>
/// Keeps Ludo's packages in an application's <c>lib</c> folder, which is committed with it and which its nuget.config
/// names by a relative path. So any clone builds, with or without this tool.
/// </summary>
internal static class ApplicationPackages
{
    private const string Folder = "lib";
    private const string SourceName = "ludo";

    public static List<string> Referenced(Application application)
    {
        static List<string> In(Application project) =>
            [
                .. XmlFile
                    .Load(project.ProjectFile)
                    .Descendants("PackageReference")
                    .Select(reference => (string?)reference.Attribute("Include"))
                    .OfType<string>(),
            ];
        var forTests = application.Tests is { } tests ? In(tests).Intersect([PackageStore.Testing]) : [];
        var ids = In(application);
        if (ids.Contains(PackageStore.Core))
            return [.. ids, .. forTests];

        throw new LudoException(
            CliDiagnostics.NoApplication,
            $"{application.Name}.csproj has no PackageReference to Ludo. "
                + "Add one, or use a ProjectReference if the application is inside Ludo's repository."
        );
    }

    /// <param name="application">The application.</param>
    /// <param name="ids">What its project file is to refer to.</param>
    /// <param name="files">Those packages with their dependencies.</param>
    /// <param name="otherSources">The names of the sources of every other package.</param>
    public static void Install(
        Application application,
        IEnumerable<string> ids,
        List<PackageFile> files,
        List<string> otherSources
    )
    {
        var project = XmlFile.Load(application.ProjectFile);
        var lib = Directory.CreateDirectory(Path.Combine(application.Folder, Folder)).FullName;
        foreach (var old in PackageFile.In(lib).Where(old => files.Exists(file => file.Id == old.Id)))
            File.Delete(old.Path);
        foreach (var file in files)
            File.Copy(file.Path, Path.Combine(lib, $"{file.Id}.{file.Version}.nupkg"), overwrite: true);

        foreach (var id in ids.Except([PackageStore.Testing]))
            AddReference(project, files.Find(file => file.Id == id)!);
        XmlFile.Save(project, application.ProjectFile);
        if (files.Find(file => file.Id == PackageStore.Testing) is { } testing)
        {
            if (application.Tests is null)
                new Skeleton(application.Folder, application.Name).WriteMissing("test/");
            var tests = XmlFile.Load(application.Tests!.ProjectFile);
            AddReference(tests, testing);
            XmlFile.Save(tests, application.Tests.ProjectFile);
        }

        if (files.Exists(file => file.Id == DataSetup.Package))
            DataSetup.Apply(application);
        if (!File.Exists(application.NuGetConfig))
            File.WriteAllText(application.NuGetConfig, $"{NuGetConfig(otherSources)}\n");
    }

    private static void AddReference(XDocument project, PackageFile package)
    {
        var references = project.Descendants("PackageReference").ToList();
        var reference = references.Find(existing => (string?)existing.Attribute("Include") == package.Id);
        if (reference is null)
        {
            var last = references.FindLast(existing => (string?)existing.Attribute("Include") == PackageStore.Core);
            reference = new XElement("PackageReference", new XAttribute("Include", package.Id));
            if (last is not null)
                last.AddAfterSelf((last.PreviousNode as XText)?.Value, reference);
            else
                XmlFile.Append(
                    XmlFile.Append(project.Root!, new XElement("ItemGroup"), afterBlankLine: true),
                    reference
                );
        }

        reference.Element("Version")?.Remove();
        reference.SetAttributeValue("Version", package.Version);
    }

    // Once one package is mapped to a source NuGet wants them all mapped, hence the entries for the other sources.
    private static XElement NuGetConfig(List<string> otherSources)
    {
        var others = otherSources.Except([SourceName]).Select(name => DependencyWriter.Mapping(name, "*"));
        return new XElement(
            "configuration",
            new XComment($" Ludo's packages come from the {Folder} folder, and are never looked up elsewhere. "),
            new XElement(
                "packageSources",
                new XElement("add", new XAttribute("key", SourceName), new XAttribute("value", Folder))
            ),
            new XElement("packageSourceMapping", DependencyWriter.Mapping(SourceName, "Ludo", "Ludo.*"), others)
        );
    }
}
