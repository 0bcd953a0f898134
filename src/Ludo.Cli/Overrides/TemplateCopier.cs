using Ludo.Compiler;

namespace Ludo.Cli;

/// <summary>Copies a module's templates into an application, and never over a file that is there.</summary>
internal sealed class TemplateCopier(string applicationFolder, Terminal terminal)
{
    private const string UnknownTemplate = "LUDO5060";
    private const string AlreadyOverridden = "LUDO5061";

    /// <summary>Copies one template in each of its formats, or all of them if none is named.</summary>
    public void Copy(IReadOnlyList<ModuleSource> modules, string moduleName, string? template)
    {
        var module = FindModule(modules, moduleName);
        var folder = FolderOf(module);
        var hasCopied = false;
        var existing = new List<string>();
        foreach (var path in FindTemplates(module, template))
        {
            if (FindExisting(folder, path) is { } file)
            {
                existing.Add(file);
                continue;
            }

            Write($"{folder}/{path}", module.Templates[path]);
            hasCopied = true;
        }

        if (!hasCopied)
        {
            var verb = existing.Count == 1 ? "exists" : "exist";
            throw new LudoException(
                AlreadyOverridden,
                $"{string.Join(", ", existing)} already {verb}, so nothing was copied. "
                    + "To start again from the original, delete or move the file first."
            );
        }

        foreach (var file in existing)
            terminal.Error.WriteLine($"Skipped {file}, which already exists.");
    }

    private static ModuleSource FindModule(IReadOnlyList<ModuleSource> modules, string name)
    {
        var found = modules.FirstOrDefault(module => module.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        if (found is not null)
            return found;

        var names = modules.Select(module => module.Name).Order(StringComparer.Ordinal).ToList();
        var otherwise =
            names.Count == 0
                ? "Refer to the module's package or project first."
                : $"Its modules are: {string.Join(", ", names)}.";
        var fix = Suggestions.DidYouMean(name, names, otherwise);
        throw new LudoException(UnknownTemplate, $"The application has no module '{name}'. {fix}");
    }

    private static List<string> FindTemplates(ModuleSource module, string? template)
    {
        // A path comes from the module's assembly, and must not lead out of the application's folder.
        var all = module.Templates.Keys.Where(IsPlainPath).Order(StringComparer.Ordinal).ToList();
        if (all.Count == 0)
            throw new LudoException(UnknownTemplate, $"The module '{module.Name}' has no templates to replace.");
        if (template is null)
            return all;

        var wanted = template.Replace('\\', '/');
        bool IsWanted(string name) => name.Equals(wanted, StringComparison.OrdinalIgnoreCase);
        var found = all.FindAll(path => IsWanted(path) || IsWanted(Path.ChangeExtension(path, null)));
        if (found.Count > 0)
            return found;

        var names = Path.HasExtension(wanted) ? all : all.ConvertAll(path => Path.ChangeExtension(path, null));
        var fix = Suggestions.DidYouMean(wanted, names, $"It has: {string.Join(", ", all)}.");
        throw new LudoException(UnknownTemplate, $"The module '{module.Name}' has no template '{template}'. {fix}");
    }

    private static bool IsPlainPath(string path) =>
        !path.Contains(':') && path.Split('/', '\\').All(part => part is not ("" or ".."));

    // The compiler ignores the case of this folder, so a second spelling of it would only confuse.
    private string FolderOf(ModuleSource module)
    {
        var views = new DirectoryInfo(Path.Combine(applicationFolder, TemplateName.Folder));
        var names = views.Exists ? views.GetDirectories().Select(folder => folder.Name).ToList() : [];
        var other = names.Find(name => name.Equals(module.Name, StringComparison.OrdinalIgnoreCase));
        return TemplateName.Folder + (names.Contains(module.Name) ? module.Name : other ?? module.Name);
    }

    // To the compiler, card.tag and Card.html are both card.html.
    private string? FindExisting(string folder, string path)
    {
        var directory = Path.Combine(applicationFolder, folder);
        if (!Directory.Exists(directory))
            return null;

        var key = TemplateName.Of($"{folder}/{path}")?.Key;
        return Directory
            .EnumerateFiles(directory, "*", SearchOption.AllDirectories)
            .Select(file => Path.GetRelativePath(applicationFolder, file).Replace('\\', '/'))
            .FirstOrDefault(file => string.Equals(TemplateName.Of(file)?.Key, key, StringComparison.OrdinalIgnoreCase));
    }

    private void Write(string name, string text)
    {
        var path = Path.Combine(applicationFolder, name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        using var file = new StreamWriter(new FileStream(path, FileMode.CreateNew));
        file.Write(text);
        terminal.Out.WriteLine($"Created {name}");
    }
}
