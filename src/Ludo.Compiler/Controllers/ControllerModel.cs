namespace Ludo.Compiler;

/// <summary>Every controller that routes can name, and the errors in them.</summary>
internal sealed record ControllerSet(
    EquatableArray<ControllerModel> Controllers,
    EquatableArray<UnresolvedClass> Unresolved,
    EquatableArray<DiagnosticInfo> Diagnostics
);

/// <summary>A class whose base class does not exist, so that it may have been meant as a controller.</summary>
internal sealed record UnresolvedClass(string Name, string BaseName, SymbolPath? Declaration);

/// <summary>A class of actions.</summary>
/// <param name="Name">Its name in <c>Routes</c>: the class, after any namespaces below <c>Controllers</c>.</param>
/// <param name="FullName">Its namespace and class.</param>
/// <param name="Construction">How one is made.</param>
/// <param name="IsSocket">Whether it is a <c>WebSocketController</c>.</param>
/// <param name="IsOwn">Whether it is in the application, and not in a library.</param>
/// <param name="Actions">The methods that can be routed to.</param>
/// <param name="Others">The other methods, for saying why they cannot.</param>
internal sealed record ControllerModel(
    string Name,
    string FullName,
    Construction Construction,
    bool IsSocket,
    bool IsOwn,
    EquatableArray<ActionModel> Actions,
    EquatableArray<OtherMethod> Others
)
{
    /// <summary>The assembly that declares it.</summary>
    public string Assembly { get; init; } = "";

    /// <summary>What its name is when no other controller has the same.</summary>
    public string ShortName { get; init; } = Name;
}

/// <summary>A method that is not an action, and the cause and fix.</summary>
internal sealed record OtherMethod(string Name, string Reason);

/// <summary>How a controller is made.</summary>
/// <param name="Type">Its type in C#.</param>
/// <param name="Services">Its constructor's parameters.</param>
/// <param name="IsDisposable">Whether it must be disposed.</param>
/// <param name="UnusableReason">The cause and fix, if generated code cannot make one.</param>
internal sealed record Construction(
    string Type,
    EquatableArray<ServiceModel> Services,
    bool IsDisposable,
    string? UnusableReason
);

/// <summary>A constructor's parameter. <see cref="Key"/> is C#, for a keyed service.</summary>
internal sealed record ServiceModel(string Type, string? Key, bool IsOptional, SymbolPath? Declaration)
{
    /// <summary>C# that asks a provider for it.</summary>
    public string Resolve(string provider)
    {
        var method = $"Get{(IsOptional ? "" : "Required")}{(Key is null ? "" : "Keyed")}Service<{Type}>";
        return Key is null
            ? $"{Code.Container}ServiceProviderServiceExtensions.{method}({provider})"
            : $"{Code.Container}ServiceProviderKeyedServiceExtensions.{method}({provider}, {Key})";
    }
}

/// <summary>An action with all that runs around it.</summary>
/// <param name="Method">The action.</param>
/// <param name="Interceptors">In the order in which each kind runs.</param>
/// <param name="Attributes">C# that makes each attribute of the controller and the action.</param>
internal sealed record ActionModel(
    MethodModel Method,
    EquatableArray<InterceptorModel> Interceptors,
    EquatableArray<string> Attributes
)
{
    public string Name => Method.Name;
}

internal enum InterceptorKind
{
    Before,
    After,
    Catch,
    Finally,
}

/// <summary>
/// An interceptor. <see cref="WithClass"/> is the <c>[With]</c> class that it is called on; null for the controller
/// itself.
/// </summary>
internal sealed record InterceptorModel(InterceptorKind Kind, MethodModel Method, Construction? WithClass);

/// <summary>A method that generated code calls. <see cref="Owner"/> is the type that declares it, in C#.</summary>
internal sealed record MethodModel(
    string Name,
    string Owner,
    bool IsStatic,
    ReturnShape Returns,
    EquatableArray<ParameterModel> Parameters
)
{
    /// <summary>
    /// Whether it, or a helper of its class, names <c>Params</c>. Null for a method of a library, whose code cannot be
    /// seen.
    /// </summary>
    public bool? UsesParams { get; init; }
}

/// <summary>What a method returns.</summary>
internal enum ReturnShape
{
    /// <summary>Something that Ludo has no use for.</summary>
    Other,

    Void,

    /// <summary><c>Task</c> or <c>ValueTask</c>.</summary>
    Task,

    /// <summary><c>IResult</c>, or a type that is one.</summary>
    Result,

    /// <summary>A task of exactly <c>IResult</c>, which needs no conversion.</summary>
    TaskOfIResult,

    /// <summary>A task of a type that is an <c>IResult</c>.</summary>
    TaskOfResult,
}
