namespace Ludo;

/// <summary>
/// A request's values as text, by name and ignoring case: those of the route, then those of the query, then those of a
/// form or JSON body.
/// </summary>
public sealed class Params
{
    private readonly RequestInput? input;

    internal Params(HttpContext? http) => input = http is null ? null : RequestInput.Of(http);

    /// <summary>Every name that has a value. Of a JSON body, these are the outermost.</summary>
    public IEnumerable<string> Names
    {
        get
        {
            if (input is null)
                return [];

            var fieldNames = input
                .Routed.Concat(input.Fields)
                .Where(each => each.Text is not null)
                .Select(each => each.Name);
            var jsonNames = input.Json?.Entries().Select(entry => entry.Key) ?? [];
            return fieldNames.Concat(jsonNames).Distinct(StringComparer.OrdinalIgnoreCase);
        }
    }

    /// <summary>The first value of a name such as <c>title</c> or <c>lines[0].count</c>, or null.</summary>
    public string? this[string name] => Find(name).FirstOrDefault();

    /// <summary>Every value of a name, in the order sent.</summary>
    public IReadOnlyList<string> GetAll(string name) => [.. Find(name)];

    private IEnumerable<string> Find(string name)
    {
        if (input is null)
            return [];
        var routed = input
            .Routed.Where(each => each.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            .Select(each => each.Text!);
        return input.Sent.At(FieldPath.Split(name)) switch
        {
            null => routed,
            JsonInput { IsArray: true } list => routed.Concat(list.Entries().SelectMany(item => item.Value.Texts)),
            var sent => routed.Concat(sent.Texts),
        };
    }
}
