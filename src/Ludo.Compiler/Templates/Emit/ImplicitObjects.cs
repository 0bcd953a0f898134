namespace Ludo.Compiler;

/// <summary>The names that every template has, unless it declares one of them itself.</summary>
internal static class ImplicitObjects
{
    private static readonly Dictionary<string, string> Expressions = new()
    {
        ["request"] = "__page.Request!",
        ["get"] = "__page.Get",
        ["_body"] = "(__body is not null)",
    };

    public static IEnumerable<string> Names => Expressions.Keys;

    /// <summary>The C# that a name stands for, or null.</summary>
    public static string? Find(string name) => Expressions.TryGetValue(name, out var expression) ? expression : null;
}
