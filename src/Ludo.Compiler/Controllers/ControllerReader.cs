using Microsoft.CodeAnalysis;

namespace Ludo.Compiler;

/// <summary>Turns the application's controller classes into models that hold no symbols.</summary>
internal sealed class ControllerReader
{
    public const string BaseClass = "Ludo.BaseController";

    private readonly Compilation compilation;
    private readonly InterceptorReader interceptors;

    private ControllerReader(Compilation compilation, InterceptorReader interceptors)
    {
        this.compilation = compilation;
        this.interceptors = interceptors;
    }

    public static ControllerSet Read(Compilation compilation, CancellationToken cancellation)
    {
        var allClasses = compilation.ApplicationClasses().ToList();
        var classes = allClasses.Where(type => type.DerivesFrom(BaseClass)).ToList();
        var interceptors = new InterceptorReader(compilation, classes);
        var reader = new ControllerReader(compilation, interceptors);
        var routable = classes.Where(type => type.IsDeclaredIn(compilation) || compilation.CanName(type)).ToList();
        var sharedNames = routable.ToLookup(ShortName, StringComparer.OrdinalIgnoreCase);
        List<ControllerModel> controllers = [];
        foreach (var type in routable)
        {
            cancellation.ThrowIfCancellationRequested();
            var name = ShortName(type);

            // Referring to a library never renames one of the application's own.
            var isOwn = type.IsDeclaredIn(compilation);
            var isShared = sharedNames[name].Count(other => !isOwn || other.IsDeclaredIn(compilation)) > 1;
            controllers.Add(reader.ReadController(type, isShared ? type.FullName() : name));
        }

        var unresolved = allClasses.Select(AsUnresolved).OfType<UnresolvedClass>();
        return new ControllerSet([.. controllers], [.. unresolved], [.. interceptors.Check()]);
    }

    /// <summary>The class and its bases, up to Ludo's own.</summary>
    public static IEnumerable<ITypeSymbol> UserClasses(ITypeSymbol type) =>
        type.AndBases().TakeWhile(candidate => candidate.ContainingAssembly?.Name != "Ludo");

    /// <summary>The ordinary methods of a class and its bases, without those that it overrides or hides.</summary>
    public static List<IMethodSymbol> MethodsOf(ITypeSymbol type)
    {
        var seen = new HashSet<string>(StringComparer.Ordinal);
        return
        [
            .. UserClasses(type)
                .SelectMany(declaring => declaring.GetMembers().OfType<IMethodSymbol>())
                .Where(method => method.MethodKind == MethodKind.Ordinary)
                .Where(method => seen.Add(SignatureOf(method))),
        ];
    }

    private static string SignatureOf(IMethodSymbol method) =>
        $"{method.Name}({string.Join(",", method.Parameters.Select(parameter => parameter.Type.ToCode()))})";

    private static UnresolvedClass? AsUnresolved(INamedTypeSymbol type) =>
        type.AndBases().FirstOrDefault(each => each.BaseType?.TypeKind == TypeKind.Error) is { } declaring
            ? new UnresolvedClass(type.Name, declaring.BaseType!.Name, SymbolPath.Of(declaring))
            : null;

    // Shop.Controllers.Admin.Books is Admin.Books, as controllers.admin.Books is admin.Books in Play.
    private static string ShortName(INamedTypeSymbol type)
    {
        var parts = type.FullName().Split('.');
        var root = Array.FindLastIndex(parts, parts.Length - 1, part =>
            part.Equals("Controllers", StringComparison.OrdinalIgnoreCase)
        );
        return root >= 0 && root < parts.Length - 1 ? string.Join(".", parts.Skip(root + 1)) : type.Name;
    }

    private ControllerModel ReadController(INamedTypeSymbol type, string name)
    {
        var isSocket = type.DerivesFrom("Ludo.WebSocketController");
        var shared = AttributeCode.OfClass(type, compilation);
        List<ActionModel> actions = [];
        List<OtherMethod> others = [];
        foreach (var symbol in MethodsOf(type))
        {
            var method = MethodReader.Read(symbol);
            if (UnusableReason(symbol, method, isSocket) is { } reason)
                others.Add(new OtherMethod(symbol.Name, reason));
            else
                actions.Add(
                    new ActionModel(
                        method,
                        [.. interceptors.For(type, symbol)],
                        [.. shared, .. AttributeCode.OfMethod(symbol, compilation)]
                    )
                );
        }

        var construction = ConstructionReader.Read(type, compilation);
        return new ControllerModel(
            name,
            type.FullName(),
            construction,
            isSocket,
            type.IsDeclaredIn(compilation),
            [.. actions],
            [.. others]
        )
        {
            Assembly = type.ContainingAssembly.Name,
            ShortName = ShortName(type),
        };
    }

    private static string? UnusableReason(IMethodSymbol symbol, MethodModel method, bool isSocket) =>
        method.Returns switch
        {
            _ when InterceptorReader.IsInterceptor(symbol) =>
                "is an interceptor. Route to an action, and it will run around that.",
            _ when symbol.DeclaredAccessibility != Accessibility.Public => "is not public. Make it public.",
            _ when symbol.IsGenericMethod => "is generic. Give it concrete types.",
            _ when symbol.Name == "DisposeAsync" => "disposes the controller. Route to another method.",
            not ReturnShape.Task when isSocket =>
                "does not return Task. A WebSocket action runs until its socket is done: make it 'async Task'.",
            ReturnShape.Void or ReturnShape.Other =>
                $"returns {symbol.ReturnType.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat)}. "
                    + "Return IResult or Task<IResult>, with a view or a helper such as Text(...) or Json(...).",
            _ => null,
        };
}
