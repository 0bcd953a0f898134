namespace Ludo.Compiler;

/// <summary>An application's routes, checked against its controllers.</summary>
/// <param name="Routes">The lines that have no error, in order.</param>
/// <param name="Unrouted">
/// Actions whose line may be one with an error. They keep a reverse route, so that one cause gives one error.
/// </param>
/// <param name="Diagnostics">The errors.</param>
internal sealed record RouteSet(
    EquatableArray<RouteModel> Routes,
    EquatableArray<ActionTarget> Unrouted,
    EquatableArray<DiagnosticInfo> Diagnostics
)
{
    public bool HasErrors => Diagnostics.Any(diagnostic => diagnostic.IsError);

    /// <summary>The project's <c>LudoModule</c>, if it has one.</summary>
    public string? Library { get; init; }
}

/// <summary>One route. A line with <c>{controller}</c> or <c>{action}</c> gives many.</summary>
internal sealed record RouteModel(
    RouteLine Line,
    PathSyntax Path,
    RouteTarget Target,
    EquatableArray<RouteArgument> Arguments = default
)
{
    public int Index { get; init; }

    /// <summary>The name of its generated class.</summary>
    public string ClassName { get; init; } = "";

    /// <summary>For a library's route to an action, the name that the action has there.</summary>
    public string? NameInLibrary { get; init; }

    /// <summary>Whether it is one of many that a line stands for.</summary>
    public bool IsExpanded { get; init; }

    /// <summary>The method that links to it use, as a routes file spells it.</summary>
    public string LinkMethod { get; init; } = Line.Method;

    /// <summary>
    /// Whether a link to it might be taken by an earlier route, or be split into other values, and so must be checked.
    /// </summary>
    public bool NeedsCheck { get; init; }

    public bool MayHaveBody => Line.Method is not ("GET" or "HEAD" or "WS");

    public Methods Methods => MethodsOf(Line.Method) | (Line.Method == "GET" ? Methods.Head : Methods.None);

    /// <summary>The kind of request that a link to it makes.</summary>
    public Methods LinkRequest => LinkMethod == "*" ? Methods.Get : MethodsOf(LinkMethod);

    public RouteArgument? ArgumentFor(string name) =>
        Arguments.FirstOrDefault(argument => argument.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    public CapturePart? CaptureFor(string name) =>
        Path.Captures.FirstOrDefault(capture => name.Equals(capture.Name, StringComparison.OrdinalIgnoreCase));

    private static Methods MethodsOf(string method) =>
        method switch
        {
            "*" => Methods.Any,
            "WS" => Methods.WebSocket,
            _ => (Methods)Enum.Parse(typeof(Methods), method, ignoreCase: true),
        };
}

/// <summary>The runtime's enum of the same name.</summary>
[Flags]
internal enum Methods
{
    None = 0,
    Get = 1,
    Head = 2,
    Post = 4,
    Put = 8,
    Patch = 16,
    Delete = 32,
    Options = 64,
    Other = 128,
    Any = 255,
    WebSocket = 256,
}

/// <summary>What a route leads to. <see cref="Name"/> is for logs and metadata.</summary>
internal abstract record RouteTarget(string Name);

internal sealed record StatusTarget(int Status) : RouteTarget($"{Status}");

/// <summary>A folder, whose file the last capture names, or one file in it.</summary>
/// <param name="Name">As written.</param>
/// <param name="Folder">Inside the application, with forward slashes and none at either end.</param>
/// <param name="File">The one file, if it is fixed.</param>
/// <param name="AssetsAction">The method of <c>Routes.Assets</c> that links to it, for Play 2's spelling.</param>
internal sealed record StaticTarget(string Name, string Folder, string? File, string? AssetsAction) : RouteTarget(Name);

/// <summary>An action, with what is needed of its controller.</summary>
internal sealed record ActionTarget(string Controller, Construction Construction, bool IsSocket, ActionModel Action)
    : RouteTarget($"{Controller}.{Action.Name}")
{
    /// <summary>The parameters of the action, then those of its interceptors.</summary>
    public IEnumerable<ParameterModel> AllParameters =>
        Action.Method.Parameters.Concat(Action.Interceptors.SelectMany(around => around.Method.Parameters));

    public bool TakesUploads =>
        AllParameters.Any(parameter => parameter.Shapes.Any(shape => shape.Kind == ShapeKind.Upload));

    /// <summary>
    /// What a route's value of a name fills: the parameters of that name, or else such members of records and forms.
    /// </summary>
    public List<ParameterModel> Named(string name) =>
        AllParameters.Where(parameter => parameter.IsNamed(name)).ToList() is [_, ..] own
            ? own
            : [.. AllParameters.SelectMany(parameter => parameter.Members).Where(member => member.IsNamed(name))];

    public static ActionTarget Of(ControllerModel controller, ActionModel action) =>
        new(controller.Name, controller.Construction, controller.IsSocket, action);
}

/// <summary>A value that a line gives a parameter: always, or when the request has none.</summary>
internal sealed record RouteArgument(string Name, bool IsFixed, ValueSyntax Value)
{
    /// <summary>The value in C#. It has been checked against every parameter of its name.</summary>
    public string CodeFor(ParameterModel parameter) => RouteValues.CodeFor(Value, parameter)!;
}
