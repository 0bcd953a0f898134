using Ludo.Extensibility;

namespace Ludo.Auth;

/// <summary>What a provider sent back through the browser, in the query or in a posted form.</summary>
internal sealed class Answer(ILookup<string, string> values)
{
    public IEnumerable<string> Names => values.Select(value => value.Key);

    /// <summary>A value, or null. One that is there twice is refused, since a check and a use could then see different ones.</summary>
    public string? this[string name] =>
        values[name].Skip(1).Any() ? throw Failures.Malformed($"The answer has {Failures.Shown(name)} more than once.") : values[name].FirstOrDefault();

    public static async Task<Answer> Of(HttpRequest request) => new(await request.ReadFields());
}
