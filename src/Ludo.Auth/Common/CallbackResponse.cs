using Ludo.Extensibility;

namespace Ludo.Auth;

/// <summary>What a provider sent back through the browser, in the query or in a posted form.</summary>
internal sealed class CallbackResponse(ILookup<string, string> values)
{
    public IEnumerable<string> Names => values.Select(value => value.Key);

    /// <summary>
    /// A value, or null. A duplicate is refused, since a check and a use could then see different ones.
    /// </summary>
    public string? this[string name]
    {
        get
        {
            if (values[name].Skip(1).Any())
                throw Failures.Malformed($"The response has {Failures.Quote(name)} more than once.");
            return values[name].FirstOrDefault();
        }
    }

    public static async Task<CallbackResponse> Read(HttpRequest request) => new(await request.ReadFields());
}
