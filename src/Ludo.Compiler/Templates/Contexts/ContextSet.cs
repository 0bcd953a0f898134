namespace Ludo.Compiler;

/// <summary>
/// Every context where the output can be, given the branches so far. They may differ, so long as each value has one
/// rule.
/// </summary>
internal sealed class ContextSet
{
    /// <summary>
    /// Real templates stay below five. The limit stops a run of branches from doubling the work again and again.
    /// </summary>
    public const int MaxCount = 64;

    private readonly OutputContext[] contexts;

    private ContextSet(IEnumerable<OutputContext> contexts) => this.contexts = [.. contexts.Distinct()];

    public int Count => contexts.Length;

    public bool IsBody => contexts.All(context => context.IsBody);

    public bool NeedsLookbehind => contexts.Any(context => context.NeedsLookbehind);

    public bool IsTemplateLiteral => contexts.All(context => context.IsTemplateLiteral);

    public bool IsDirective => contexts.All(context => context.IsDirective);

    public string? Ending => contexts.Select(context => context.Ending).FirstOrDefault(ending => ending is not null);

    /// <summary>Words for the context that is furthest from plain text.</summary>
    public string Description => contexts.OrderBy(context => context.IsBody).First().Description;

    public static ContextSet Start(string format) => new([OutputContext.Start(format)]);

    public ContextSet After(string text, ISet<Checkpoint>? checkpoints = null) =>
        new(contexts.Select(context => context.After(text, checkpoints ?? new HashSet<Checkpoint>())));

    public ContextSet AfterValue() => new(contexts.Select(context => context.AfterValue()));

    public ContextSet Or(ContextSet? other) => other is null ? this : new(contexts.Concat(other.contexts));

    public bool Covers(ContextSet other) => other.contexts.All(contexts.Contains);

    /// <summary>The one rule for a value here.</summary>
    public ValueRule Rule(Snippet at)
    {
        // The check of a URL's scheme does no harm further on in the attribute.
        var mayStartUrl = contexts.Any(context => context.Rule.Escaping == "UrlStart");

        // A whole literal is right wherever a bare name or a bare object is only allowed.
        var differ = contexts.Any(context => context.Rule != contexts[0].Rule);
        ValueRule RuleOf(OutputContext context) =>
            context.Rule.Escaping switch
            {
                "Attribute" when mayStartUrl => new("UrlStart"),
                "HandlerName" or "HandlerObject" when differ => new("HandlerValue"),
                _ => context.Rule,
            };
        if (contexts.FirstOrDefault(context => RuleOf(context) != RuleOf(contexts[0])) is not { } other)
            return RuleOf(contexts[0]);
        throw new DiagnosticException(
            TemplateDiagnostics.AmbiguousContext,
            at,
            $"Depending on an earlier branch or loop, this is {contexts[0].Description} or "
                + $"{other.Description}, so no one escaping fits. "
                + "Close each quote, element and comment in the branch that opens it."
        );
    }
}
