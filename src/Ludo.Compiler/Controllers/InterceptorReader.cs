using Microsoft.CodeAnalysis;

namespace Ludo.Compiler;

/// <summary>Finds the interceptors that run for each action, and checks how they are declared.</summary>
internal sealed class InterceptorReader(Compilation compilation, IReadOnlyList<INamedTypeSymbol> controllers)
{
    private readonly Dictionary<ITypeSymbol, List<Declared>> byClass = new(SymbolEqualityComparer.Default);

    public static bool IsInterceptor(IMethodSymbol method) =>
        AttributeCode
            .AndOverridden(method)
            .Any(declared => declared.GetAttributes().Any(attribute => KindOf(attribute) is not null));

    /// <summary>
    /// The interceptors of one action: by priority, then a class's own, its <c>[With]</c> classes' and its base
    /// class's.
    /// </summary>
    public IEnumerable<InterceptorModel> For(INamedTypeSymbol controller, IMethodSymbol action)
    {
        var visited = new HashSet<ITypeSymbol>(
            ControllerReader.UserClasses(controller),
            SymbolEqualityComparer.Default
        );
        var found = AttributeCode
            .AndOverridden(action)
            .SelectMany(method => OfWithClasses(method, visited))
            .Concat(Collect(controller, null, visited));
        return found
            .Where(pair =>
                pair.Declared.UnusableReason is null
                && pair.WithClass?.UnusableReason is null
                && pair.Declared.RunsFor(controller, action)
            )
            .OrderBy(pair => pair.Declared.Priority)
            .Select(pair => new InterceptorModel(pair.Declared.Kind, pair.Declared.Method, pair.WithClass));
    }

    /// <summary>
    /// The errors in the application's own interceptors. One that would silently not run is an error, as it may be a
    /// guard.
    /// </summary>
    public IEnumerable<DiagnosticInfo> Check()
    {
        foreach (var type in controllers.Where(type => type.IsDeclaredIn(compilation)))
        {
            foreach (var declared in DeclaredBy(type))
            {
                var span = SourceSpan.Of(declared.Symbol.Locations.FirstOrDefault());
                if (declared.UnusableReason is { } unusableReason)
                    yield return new DiagnosticInfo(
                        ControllerDiagnostics.BadInterceptor,
                        span,
                        $"The [{declared.Kind}] method {declared.Symbol.Name} {unusableReason}"
                    );
                var actionNames = declared.Only.Concat(declared.Unless);
                foreach (var diagnostic in actionNames.SelectMany(name => CheckName(name, type, declared)))
                    yield return diagnostic;
            }

            foreach (var (with, withClass) in type.GetMembers().Prepend(type).SelectMany(WithClasses))
            {
                if (ConstructionReader.Read(withClass, compilation).UnusableReason is { } unusableReason)
                    yield return new DiagnosticInfo(
                        ControllerDiagnostics.BadInterceptor,
                        SpanOf(with),
                        $"{withClass.Name} {unusableReason}"
                    );
            }
        }
    }

    private static SourceSpan SpanOf(AttributeData attribute) =>
        SourceSpan.Of(attribute.ApplicationSyntaxReference?.GetSyntax().GetLocation());

    private static InterceptorKind? KindOf(AttributeData attribute)
    {
        if (attribute.AttributeClass is not { } type || !type.BaseType.Is("Ludo.InterceptorAttribute"))
            return null;

        return (InterceptorKind)Enum.Parse(typeof(InterceptorKind), type.Name.Replace("Attribute", ""));
    }

    private static IEnumerable<(AttributeData Attribute, INamedTypeSymbol Type)> WithClasses(ISymbol symbol) =>
        from attribute in symbol.GetAttributes()
        where
            attribute.AttributeClass.Is("Ludo.WithAttribute")
            && attribute.AttributeClass!.TypeArguments is [INamedTypeSymbol { TypeKind: TypeKind.Class }]
        select (attribute, (INamedTypeSymbol)attribute.AttributeClass!.TypeArguments[0]);

    private static bool HasName(ITypeSymbol type, string name) =>
        $".{type.FullName()}".EndsWith($".{name}", StringComparison.OrdinalIgnoreCase);

    private IEnumerable<DiagnosticInfo> CheckName(string name, INamedTypeSymbol declaring, Declared declared)
    {
        var dot = name.LastIndexOf('.');
        var owners = dot < 0 ? [declaring] : controllers.Where(type => HasName(type, name.Substring(0, dot)));
        var action = name.Substring(dot + 1);
        var methods = owners.SelectMany(ControllerReader.MethodsOf);
        if (methods.Any(method => method.Name.Equals(action, StringComparison.OrdinalIgnoreCase)))
            yield break;

        var qualified = controllers
            .SelectMany(type => ControllerReader.MethodsOf(type).Select(method => $"{type.Name}.{method.Name}"))
            .ToList();
        var candidates = dot < 0 ? ControllerReader.MethodsOf(declaring).Select(method => method.Name) : qualified;
        var nearest = Suggestions.Nearest(name, candidates);
        nearest ??= qualified.Find(candidate => candidate.EndsWith("." + name, StringComparison.OrdinalIgnoreCase));

        var cause = dot < 0 ? $"{declaring.Name} has no action '{name}'." : $"There is no action '{name}'.";
        var fix = nearest is null
            ? "Name an action of this class, or another's as \"Controller.Action\"."
            : $"Did you mean '{nearest}'?";
        yield return new DiagnosticInfo(
            ControllerDiagnostics.UnknownActionName,
            SpanOf(declared.Attribute),
            $"{cause} {fix}"
        );
    }

    private List<(Declared Declared, Construction? WithClass)> Collect(
        ITypeSymbol type,
        Construction? withClass,
        HashSet<ITypeSymbol> visited
    )
    {
        List<(Declared, Construction?)> found = [];
        var overridden = new HashSet<ISymbol>(SymbolEqualityComparer.Default);
        foreach (var declaring in ControllerReader.UserClasses(type))
        {
            var own = DeclaredBy(declaring).Where(declared => !overridden.Contains(declared.Symbol)).ToList();
            overridden.UnionWith(own.SelectMany(declared => AttributeCode.AndOverridden(declared.Symbol)));
            found.AddRange(own.Select(declared => (declared, withClass)));
            found.AddRange(OfWithClasses(declaring, visited));
        }

        return found;
    }

    private List<(Declared Declared, Construction? WithClass)> OfWithClasses(
        ISymbol symbol,
        HashSet<ITypeSymbol> visited
    ) =>
        [
            .. WithClasses(symbol)
                .Where(with => visited.Add(with.Type))
                .SelectMany(with => Collect(with.Type, ConstructionReader.Read(with.Type, compilation), visited)),
        ];

    private List<Declared> DeclaredBy(ITypeSymbol type)
    {
        if (byClass.TryGetValue(type, out var known))
            return known;
        return byClass[type] = [
            .. from method in type.GetMembers().OfType<IMethodSymbol>()
            from attribute in method.GetAttributes()
            let kind = KindOf(attribute)
            where kind is not null
            select new Declared(kind.Value, method, MethodReader.Read(method), attribute),
        ];
    }

    private sealed record Declared(
        InterceptorKind Kind,
        IMethodSymbol Symbol,
        MethodModel Method,
        AttributeData Attribute
    )
    {
        public int Priority => Argument("Priority").Value as int? ?? 0;

        public IEnumerable<string> Only => Names("Only");

        public IEnumerable<string> Unless => Names("Unless");

        public string? UnusableReason =>
            Method.Returns switch
            {
                _ when Symbol.DeclaredAccessibility != Accessibility.Public =>
                    "is not public. Make it public; it does not become an action.",
                _ when Symbol.IsGenericMethod => "is generic. Give it concrete types.",
                not (ReturnShape.Void or ReturnShape.Task) when Kind == InterceptorKind.Finally =>
                    "runs after the response. Return void or Task.",
                ReturnShape.Other => "must return void, Task, IResult? or Task<IResult?>. Change its return type.",
                _ => Method.Parameters.FirstOrDefault(parameter => !CanTake(parameter)) is { } unsupported
                    ? $"takes '{unsupported.Name}', a {unsupported.Display}, which Ludo cannot give it. "
                        + $"{unsupported.Error?.Message ?? "Take services through the constructor."}"
                    : null,
            };

        public bool RunsFor(INamedTypeSymbol controller, IMethodSymbol action)
        {
            bool IsDeclaringType(ITypeSymbol type) =>
                SymbolEqualityComparer.Default.Equals(
                    type.OriginalDefinition,
                    Symbol.ContainingType.OriginalDefinition
                );

            bool NamesAction(string name)
            {
                var dot = name.LastIndexOf('.');
                if (!action.Name.Equals(name.Substring(dot + 1), StringComparison.OrdinalIgnoreCase))
                    return false;
                if (dot < 0)
                    return controller.AndBases().Any(IsDeclaringType);

                return controller.AndBases().Any(type => HasName(type, name.Substring(0, dot)));
            }

            return !Unless.Any(NamesAction) && (!Only.Any() || Only.Any(NamesAction));
        }

        private bool CanTake(ParameterModel parameter) =>
            parameter.Kind switch
            {
                ParameterKind.Unbound => false,
                ParameterKind.Exception => Kind is InterceptorKind.Catch or InterceptorKind.Finally,
                ParameterKind.Result => Kind == InterceptorKind.After,
                _ => true,
            };

        private TypedConstant Argument(string name) =>
            Attribute.NamedArguments.FirstOrDefault(pair => pair.Key == name).Value;

        private IEnumerable<string> Names(string argument) =>
            Argument(argument) is { Kind: TypedConstantKind.Array, IsNull: false } list
                ? list.Values.Select(item => item.Value).OfType<string>()
                : [];
    }
}
