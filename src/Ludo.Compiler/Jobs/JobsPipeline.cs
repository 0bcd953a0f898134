using Microsoft.CodeAnalysis;

namespace Ludo.Compiler;

/// <summary>
/// Checks the application's job classes, and writes a module that lists them with a call of each one's <c>Run</c>.
/// </summary>
internal static class JobsPipeline
{
    /// <summary>The generated module, which exists when the application refers to Ludo.Jobs.</summary>
    public const string Module = "LudoGenerated.JobList";

    private const string Package = "Ludo.Jobs.";

    private static readonly DiagnosticDescriptor BadRun = DiagnosticInfo.Define(
        "LUDO7001",
        "The job needs one public Run method"
    );
    private static readonly DiagnosticDescriptor BadSchedule = DiagnosticInfo.Define(
        "LUDO7002",
        "Bad interval or cron expression"
    );
    private static readonly DiagnosticDescriptor CannotSchedule = DiagnosticInfo.Define(
        "LUDO7003",
        "The class cannot be scheduled"
    );

    public static bool Applies(Compilation compilation) =>
        compilation.GetTypeByMetadataName(Package + "Job") is not null;

    public static void Register(IncrementalGeneratorInitializationContext context) =>
        context.RegisterSourceOutput(
            context.CompilationProvider.Select(static (compilation, _) => Read(compilation)),
            static (output, jobs) =>
            {
                if (jobs is null)
                    return;
                foreach (var diagnostic in jobs.Diagnostics)
                    output.ReportDiagnostic(diagnostic.ToRoslyn());
                output.AddSource("Jobs.g.cs", Emit(jobs));
            }
        );

    private static JobSet? Read(Compilation compilation)
    {
        if (!Applies(compilation))
            return null;
        List<string> definitions = [];
        List<DiagnosticInfo> diagnostics = [];
        foreach (var type in compilation.ApplicationClasses())
        {
            var attributes = type.GetAttributes()
                .Where(found => found.AttributeClass?.ContainingAssembly?.Name == "Ludo.Jobs")
                .ToList();
            var queueing = attributes.FindAll(QueueAttributes.Includes);
            var triggers = attributes.Except(queueing).ToList();
            if (type.IsDeclaredIn(compilation))
                diagnostics.AddRange(
                    queueing.Select(attribute => QueueAttributes.Check(type, attribute)).OfType<DiagnosticInfo>()
                );
            if (triggers.Count == 0 && (type.IsAbstract || !type.DerivesFrom(Package + "Job")))
                continue;
            var runs = ControllerReader.MethodsOf(type).Where(method => method.Name == "Run").ToList();
            var diagnostic = CheckClass(type, triggers, compilation) ?? CheckRun(type, runs);
            diagnostic ??= triggers.Select(CheckSchedule).FirstOrDefault(found => found is not null);
            if (diagnostic is null)
                definitions.Add(Define(type, runs[0], triggers));
            else if (type.IsDeclaredIn(compilation))
                diagnostics.Add(diagnostic);
        }

        return new JobSet([.. definitions], [.. diagnostics]);
    }

    private static SourceSpan SpanOf(ISymbol symbol) => SourceSpan.Of(symbol.Locations.FirstOrDefault());

    private static ITypeSymbol? ResultOf(ITypeSymbol job) =>
        job.AndBases()
            .OfType<INamedTypeSymbol>()
            .FirstOrDefault(parent => parent.Arity == 1 && parent.Is(Package + "Job"))
            ?.TypeArguments[0];

    private static bool IsTask(ITypeSymbol type) =>
        type.Is("System.Threading.Tasks.Task") || type.Is("System.Threading.Tasks.ValueTask");

    private static DiagnosticInfo? CheckClass(
        INamedTypeSymbol type,
        List<AttributeData> triggers,
        Compilation compilation
    )
    {
        if (!type.DerivesFrom(Package + "Job") || type.IsAbstract)
            return new DiagnosticInfo(
                CannotSchedule,
                SpanOf(type),
                $"Only a job can be scheduled. Declare it as 'public sealed record {type.Name} : Job'."
            );

        if (type.IsGenericType || !compilation.CanName(type))
            return new DiagnosticInfo(
                BadRun,
                SpanOf(type),
                $"Ludo cannot call the job {type.Name}. Make it public or internal, with no type parameters."
            );

        var needsNoArguments = type.InstanceConstructors.Any(found =>
            found.Parameters.All(each => each.IsOptional) && compilation.CanName(found)
        );
        if (triggers.Count == 0 || needsNoArguments)
            return null;

        return new DiagnosticInfo(
            CannotSchedule,
            SpanOf(type),
            $"A scheduled job is given no arguments, but {type.Name} needs some. Take services as parameters of Run."
        );
    }

    private static DiagnosticInfo? CheckRun(INamedTypeSymbol type, List<IMethodSymbol> runs)
    {
        var expected = ResultOf(type);
        var name = expected?.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat);
        var example = $"'public async {(expected is null ? "Task" : $"Task<{name}>")} Run(...)'";
        if (
            runs is not [{ DeclaredAccessibility: Accessibility.Public, IsGenericMethod: false } run]
            || run.Parameters.Any(each => each.RefKind != RefKind.None)
        )
            return new DiagnosticInfo(
                BadRun,
                SpanOf(runs.FirstOrDefault() ?? (ISymbol)type),
                $"The job {type.Name} needs exactly one method Run. Write {example}."
            );

        var actual = run.ReturnsVoid ? null : run.ReturnType;
        if (IsTask(run.ReturnType))
            actual = ((INamedTypeSymbol)run.ReturnType).TypeArguments.FirstOrDefault();
        var isCompatible = expected is null
            ? actual is null
            : actual is not null
                && actual.AndBases().Concat(actual.AllInterfaces).Contains(expected, SymbolEqualityComparer.Default);
        var isAsyncVoid = run is { ReturnsVoid: true, IsAsync: true };
        if (isCompatible && !isAsyncVoid)
            return null;

        return new DiagnosticInfo(
            BadRun,
            SpanOf(run),
            $"Run does not return what a {(expected is null ? "Job" : $"Job<{name}>")} does. "
                + $"Write {example}, or derive {type.Name} from the Job<T> of its result."
        );
    }

    private static DiagnosticInfo? CheckSchedule(AttributeData trigger)
    {
        if (
            trigger.ConstructorArguments is not [{ Value: string text }]
            || text is "never" or ['$', '{', .., '}']
            || text.StartsWith("cron.", StringComparison.Ordinal)
        )
            return null;
        var error = trigger.AttributeClass!.Name == "OnAttribute" ? CronError(text) : IntervalError(text);
        if (error is null)
            return null;

        var span = SourceSpan.Of(trigger.ApplicationSyntaxReference?.GetSyntax().GetLocation());
        return new DiagnosticInfo(BadSchedule, span, error);
    }

    private static string? CronError(string text) =>
        CronText.Error(text) is { } reason ? $"'{text}' is not a cron expression. {reason}" : null;

    private static string? IntervalError(string text) =>
        DurationText.Parse(text) switch
        {
            null => DurationText.Explain(text),
            { Ticks: 0 } => "An interval cannot be zero. Write one such as '1s'.",
            _ => null,
        };

    private static string Define(INamedTypeSymbol type, IMethodSymbol run, List<AttributeData> triggers)
    {
        var arguments = run.Parameters.Select(parameter =>
            parameter.Type.Is("System.Threading.CancellationToken")
                ? "cancellation"
                : ConstructionReader.ReadService(parameter).Resolve("services")
        );
        var receiver = run.IsStatic ? type.ToCode() : $"(({type.ToCode()})job)";
        var call = $"{(IsTask(run.ReturnType) ? "await " : "")}{receiver}.Run({string.Join(", ", arguments)})";
        var body = ResultOf(type) is null ? $"{{ {call}; return null; }}" : call;
        var create = triggers.Count > 0 ? $"static () => new {type.ToCode()}()" : "null";
        return $"typeof({type.ToCode()}), static async (job, services, cancellation) => {body}, "
            + $"[{string.Join(", ", triggers.Select(AttributeCode.Create))}], "
            + $"{create}, {CodeWriter.Literal(SpanOf(type).Path)}, {SpanOf(type).Line}";
    }

    private static string Emit(JobSet jobs)
    {
        var code = Code.NewFile().Line("namespace LudoGenerated;");
        using (code.Block("internal sealed class JobList : global::Ludo.Module"))
        using (
            code.Block(
                $"public override void ConfigureServices({Code.Container}IServiceCollection all, "
                    + $"global::Ludo.LudoEnvironment environment, "
                    + "global::Microsoft.Extensions.Configuration.IConfiguration config)"
            )
        )
        {
            foreach (var job in jobs.Definitions)
                code.Line(
                    $"{Code.Container}ServiceCollectionServiceExtensions.AddSingleton(all, new "
                        + $"{Code.Services}JobDefinition({job}));"
                );
        }

        return code.ToString();
    }

    /// <summary>The arguments of each job's <c>JobDefinition</c>, in C#, and the errors.</summary>
    private sealed record JobSet(EquatableArray<string> Definitions, EquatableArray<DiagnosticInfo> Diagnostics);
}
