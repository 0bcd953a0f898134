namespace Ludo;

/// <summary>A request's values as text, by name and ignoring case: those of the route, then those of the query.</summary>
public sealed class Params
{
    private readonly ILookup<string, string> values;

    private Params(HttpContext http)
    {
        var routed = (http.GetEndpoint() as LudoEndpoint)?.Route.Values(http.Request) ?? [];
        var queried = http.Request.Query.SelectMany(pair => pair.Value, (pair, value) => (Name: pair.Key, Value: value ?? ""));
        values = routed.Concat(queried).ToLookup(pair => pair.Name, pair => pair.Value, StringComparer.OrdinalIgnoreCase);
    }

    /// <summary>Every name that has a value.</summary>
    public IEnumerable<string> Names => values.Select(group => group.Key);

    /// <summary>The first value of a name, or null.</summary>
    public string? this[string name] => values[name].FirstOrDefault();

    /// <summary>Every value of a name, in the order sent.</summary>
    public IReadOnlyList<string> GetAll(string name) => [.. values[name]];

    internal static Params Of(HttpContext http)
    {
        var found = http.Features.Get<Params>();
        if (found is null) http.Features.Set(found = new Params(http));
        return found;
    }
}
