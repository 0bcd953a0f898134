namespace Ludo.Compiler;

/// <summary>Every place where the output can be, given the branches so far. They may differ, so long as each value has one rule.</summary>
internal sealed class PlaceSet
{
    /// <summary>Real templates stay below five. The limit stops a run of branches from doubling the work again and again.</summary>
    public const int MaxCount = 64;

    private readonly Place[] places;

    private PlaceSet(IEnumerable<Place> places) => this.places = [.. places.Distinct()];

    public int Count => places.Length;

    public bool IsBody => places.All(place => place.IsBody);

    public bool LooksBack => places.Any(place => place.LooksBack);

    public bool IsTemplateLiteral => places.All(place => place.IsTemplateLiteral);

    public bool IsDirective => places.All(place => place.IsDirective);

    public string? Ending => places.Select(place => place.Ending).FirstOrDefault(ending => ending is not null);

    /// <summary>Words for the place that is furthest from plain text.</summary>
    public string Description => places.OrderBy(place => place.IsBody).First().Description;

    public static PlaceSet Start(string format) => new([Place.Start(format)]);

    public PlaceSet After(string text, ISet<Checkpoint>? checkpoints = null) =>
        new(places.Select(place => place.After(text, checkpoints ?? new HashSet<Checkpoint>())));

    public PlaceSet AfterValue() => new(places.Select(place => place.AfterValue()));

    public PlaceSet Or(PlaceSet? other) => other is null ? this : new(places.Concat(other.places));

    public bool Covers(PlaceSet other) => other.places.All(places.Contains);

    /// <summary>The one rule for a value here.</summary>
    public ValueRule Rule(Snippet at)
    {
        // The check of a URL's scheme does no harm further on in the attribute.
        var mayStartUrl = places.Any(place => place.Rule.Escaping == "UrlStart");

        // A whole literal is right wherever a bare name or a bare object is only allowed.
        var differ = places.Any(place => place.Rule != places[0].Rule);
        ValueRule RuleOf(Place place) => place.Rule.Escaping switch
        {
            "Attribute" when mayStartUrl => new("UrlStart"),
            "HandlerName" or "HandlerObject" when differ => new("HandlerValue"),
            _ => place.Rule,
        };
        if (places.FirstOrDefault(place => RuleOf(place) != RuleOf(places[0])) is not { } other) return RuleOf(places[0]);
        throw new DiagnosticException(
            TemplateDiagnostics.UncertainPlace,
            at,
            $"Depending on an earlier branch or loop, this is {places[0].Description} or {other.Description}, so no one escaping fits. "
                + "Close each quote, element and comment in the branch that opens it.");
    }
}
