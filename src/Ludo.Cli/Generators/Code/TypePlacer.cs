using Ludo.Compiler;
using Microsoft.CodeAnalysis;

namespace Ludo.Cli.Generators;

/// <summary>
/// Chooses a new type's namespace: that of its neighbours, unless its name would then hide another type or clash with
/// it.
/// </summary>
internal sealed class TypePlacer(Application application, ApplicationCode code)
{
    private const string Controllers = "Controllers";

    // Names that are not among the application's sources and imports: generated ones, those of its tests, and those of
    // packages that it may add.
    private static readonly string[] Reserved =
    [
        "Routes",
        "Views",
        "Assert",
        "Fields",
        "Link",
        "Record",
        "TestApp",
        "TestData",
        "Attachment",
        "Email",
        "Job",
    ];

    /// <summary>The namespace of the files in a folder of <c>app</c>, or the one that they would have.</summary>
    public string NamespaceOf(string folder)
    {
        if (CommonNamespace($"app/{folder}/") is { } own)
            return own;

        var ofControllers = CommonNamespace("app/controllers/") ?? CommonNamespace("app/") ?? "";
        return IsOfControllers(ofControllers) && ofControllers != Controllers
            ? ofControllers[..^Controllers.Length] + Name.Of(folder).Pascal
            : ofControllers;
    }

    /// <summary>Places the types of one new file, and gives the first. The others share its namespace.</summary>
    /// <param name="folder">The file's folder in <c>app</c>.</param>
    /// <param name="names">The types, of which the first gives the file its name.</param>
    public TypeName Place(string folder, params string[] names) =>
        names.Any(name => IsTaken(name, $"app/{folder}/{names[0]}.cs"))
            ? PlaceApart(folder, names[0])
            : new TypeName(NamespaceOf(folder), names[0]);

    /// <summary>Places a type in a namespace that no file imports.</summary>
    public TypeName PlaceApart(string folder, string type)
    {
        var usual = NamespaceOf(folder);
        var suffix = Name.Of(folder).Pascal;
        var root = usual.EndsWith($".{suffix}", StringComparison.Ordinal) ? usual[..^(suffix.Length + 1)] : usual;
        var apart = new[] { suffix, "Entities" }
            .Where(name => !code.Types.Exists(other => other.Name == name))
            .Select(name => TypeName.Join(root, name))
            .FirstOrDefault(space => space != usual, TypeName.Join(root, $"App{suffix}"));
        return new TypeName(apart, type, IsAmbiguous: true);
    }

    /// <exception cref="LudoException">Another file has that controller.</exception>
    public TypeName PlaceController(string name)
    {
        // Inside the class, these would no longer mean the generated ones.
        if (name is "Routes" or "Views" or "Controller" or Controllers)
            name += "Controller";

        var file = $"app/controllers/{name}.cs";
        var rival = code.Types.Find(type =>
            type.Name == name && code.FileOf(type) != file && type.DerivesFrom("Ludo.BaseController")
        );
        if (rival is not null)
        {
            throw new LudoException(
                CliDiagnostics.AlreadyThere,
                $"There is a controller {name} in {code.FileOf(rival)}. Remove it, or choose another name."
            );
        }

        var usual = NamespaceOf("controllers");
        var staysThere = IsOfControllers(usual) || !IsTaken(name, file);
        return new TypeName(staysThere ? usual : TypeName.Join(usual, Controllers), name);
    }

    public TypeName NameOf(INamedTypeSymbol type)
    {
        var space = type.ContainingType?.ToDisplayString() ?? ApplicationCode.NamespaceOf(type);
        var isAmbiguous = type.ContainingType is not null || IsTaken(type.Name, code.FileOf(type));
        return new TypeName(space, type.Name, isAmbiguous || IsApart(space));
    }

    private static bool IsOfControllers(string space) => space.Split('.')[^1] == Controllers;

    private static bool IsGlobal(INamedTypeSymbol type) => type.ContainingNamespace.IsGlobalNamespace;

    // Importing such a namespace would bring its ambiguous names along.
    private bool IsApart(string space) =>
        code.Types.Exists(type => ApplicationCode.NamespaceOf(type) == space && IsTaken(type.Name, code.FileOf(type)));

    // Types that were placed apart say nothing about the usual namespace.
    private string? CommonNamespace(string folder) =>
        code
            .Types.Where(type => code.FileOf(type)!.StartsWith(folder, StringComparison.Ordinal))
            .GroupBy(code.FileOf)
            .Where(file => file.Any(IsGlobal) || !file.Any(type => IsTaken(type.Name, file.Key)))
            .Select(file => ApplicationCode.NamespaceOf(file.First()))
            .CountBy(space => space)
            .OrderByDescending(space => space.Value)
            .ThenBy(space => space.Key.Length)
            .FirstOrDefault()
            .Key;

    // The tests' entry point is in a namespace that starts with the application's name.
    private bool IsTaken(string name, string? ownFile)
    {
        bool IsOther(ISymbol symbol) =>
            symbol is INamedTypeSymbol { Arity: 0 } type
            && (code.FileOf(type) is { } file ? file != ownFile : type.DeclaredAccessibility == Accessibility.Public);

        var imported = code.GlobalUsings.SelectMany(space => code.FindNamespace(space)?.GetMembers(name) ?? []);
        return Reserved.Contains(name)
            || name == application.Name.Split('.')[0]
            || code.FindNamespace(name) is not null
            || code.Types.Exists(type => type.Name == name && IsOther(type))
            || imported.Any(IsOther);
    }
}
