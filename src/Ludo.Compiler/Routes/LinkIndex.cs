namespace Ludo.Compiler;

/// <summary>What a template can link to: every routed action and every static file.</summary>
/// <param name="Actions">The actions that have a reverse route.</param>
/// <param name="Files">The files that a static route serves.</param>
/// <param name="IsIncomplete">The routes have errors, so a name that is missing here is not worth a second one.</param>
internal sealed record LinkIndex(
    EquatableArray<LinkTarget> Actions,
    EquatableArray<FileTarget> Files,
    bool IsIncomplete
)
{
    private ILookup<string, LinkTarget>? actionsByName;
    private ILookup<string, FileTarget>? filesByPath;

    /// <summary>The actions of the modules that are mounted.</summary>
    public EquatableArray<ModuleAction> ModuleActions { get; init; }

    /// <summary>What an override can link to: first its module's actions and files, by their names there.</summary>
    public LinkIndex SeenFrom(Library module)
    {
        var ownActions =
            from action in ModuleActions
            where action.Module == module.Name
            join target in Actions on action.NameInApplication equals target.Name
            select target with
            {
                Name = action.Name,
            };
        return new LinkIndex([.. ownActions, .. Actions], [.. module.Files, .. Files], IsIncomplete);
    }

    /// <summary>
    /// Finds <c>Orders.show</c> or <c>admin.Orders.show</c>, ignoring case; <c>show</c> alone is looked for in the
    /// current controller.
    /// </summary>
    public LinkTarget? FindAction(string reference, string? currentController)
    {
        actionsByName ??= Actions.ToLookup(action => action.Name, StringComparer.OrdinalIgnoreCase);
        const string Implied = "controllers.";
        var name = reference.StartsWith(Implied, StringComparison.OrdinalIgnoreCase)
            ? reference.Substring(Implied.Length)
            : reference;
        return actionsByName[name].FirstOrDefault() ?? actionsByName[$"{currentController}.{name}"].FirstOrDefault();
    }

    /// <summary>Finds a file by its path inside the application, such as <c>/public/site.css</c>.</summary>
    public FileTarget? FindFile(string path)
    {
        filesByPath ??= Files.ToLookup(file => file.Path, StringComparer.Ordinal);
        return filesByPath["/" + path.TrimStart('/')].FirstOrDefault();
    }

    public bool Equals(LinkIndex? other) =>
        other is not null
        && Actions.Equals(other.Actions)
        && Files.Equals(other.Files)
        && ModuleActions.Equals(other.ModuleActions)
        && IsIncomplete == other.IsIncomplete;

    public override int GetHashCode() => Actions.Count;
}

/// <summary>
/// A module's action. The application knows it by a longer name if it has a controller of the same name.
/// </summary>
internal sealed record ModuleAction(string Module, string Name, string NameInApplication);

/// <summary>An action that can be linked to.</summary>
/// <param name="Name">As C# spells it: <c>Orders.Show</c>.</param>
/// <param name="Method">The reverse route, which returns a <c>Call</c>: <c>global::Routes.Orders.Show</c>.</param>
/// <param name="Parameters">That method's parameters, in order.</param>
internal sealed record LinkTarget(string Name, string Method, EquatableArray<LinkParameter> Parameters)
{
    /// <summary>The routes that a script can fill in.</summary>
    public EquatableArray<LinkRoute> Routes { get; init; }

    public bool TakesUploads { get; init; }

    /// <summary>Its only path, if every link to it is that path around one whole number.</summary>
    public IdPath? ById { get; init; }

    /// <summary>The project's <c>LudoModule</c>, if it has one.</summary>
    public string? Library { get; init; }
}

/// <summary>A path such as <c>/orders/{id}/edit</c>, whose text needs no escaping in HTML.</summary>
internal sealed record IdPath(string Type, string Before, string After);

/// <summary>A parameter of a reverse route.</summary>
internal sealed record LinkParameter(string Name, SimpleType Value, bool IsList, bool IsOptional);

/// <summary>
/// One route of an action. <paramref name="Fixed"/> names the parameters to which it gives a value itself.
/// </summary>
internal sealed record LinkRoute(
    string Method,
    string? Host,
    EquatableArray<LinkPart> Parts,
    EquatableArray<string> Fixed
);

/// <summary>Encoded text of a path, or the name of a capture.</summary>
internal sealed record LinkPart(string Text, bool IsCapture = false, bool SpansSegments = false);

/// <summary>A static file that can be linked to.</summary>
/// <param name="Path">Its path inside the application: <c>/public/site.css</c>.</param>
/// <param name="Expression">C# that gives its <c>Call</c>.</param>
internal sealed record FileTarget(string Path, string Expression);
