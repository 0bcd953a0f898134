namespace Ludo.Compiler;

/// <summary>The attributes that Alpine, Vue and htmx read as JavaScript or as JSON. Names are in lower case.</summary>
internal static class LibraryAttributes
{
    /// <summary>Whether it is an event handler, like <c>onclick</c>.</summary>
    public static bool IsHandler(string name) =>
        name is ['@', ..] || Directive(name) is "x-on" or "v-on" || name.StartsWith("hx-on", StringComparison.Ordinal);

    /// <summary>Whether its whole value is an expression.</summary>
    public static bool IsExpression(string name) =>
        name is [':' or '#' or '.', _, ..] or ['v', '-', _, ..]
        || name.StartsWith("data-hx-on", StringComparison.Ordinal)
        || name.StartsWith("x-mask:dynamic", StringComparison.Ordinal)
        || name is "x-sort" or "x-sort:item" or "x-sort:config" or "x-sort.ghost"
        || TakesObject(name)
        || TakesName(name)
        || Directive(name)
            is "x-anchor"
                or "x-bind"
                or "x-effect"
                or "x-for"
                or "x-html"
                or "x-id"
                or "x-if"
                or "x-init"
                or "x-intersect"
                or "x-resize"
                or "x-show"
                or "x-text"
                or "x-trap";

    /// <summary>Whether a string is of no use as its whole value, and an object is.</summary>
    public static bool TakesObject(string name) =>
        name is "x-bind" or "v-bind"
        || Directive(name)
            is "x-data"
                or "v-scope"
                or "hx-vals"
                or "hx-vars"
                or "hx-headers"
                or "hx-request"
                or "hx-config";

    /// <summary>Whether it names the property to write to.</summary>
    public static bool TakesName(string name) => Directive(name) is "x-model" or "x-modelable" or "v-model";

    /// <summary>Whether it has expressions between square brackets, as in <c>click[ctrlKey]</c>.</summary>
    public static bool HasFilters(string name) => Directive(name) == "hx-trigger";

    // Without its argument, its modifiers and the prefix that htmx allows: x-bind for x-bind:class.camel.
    private static string Directive(string name)
    {
        var directive = name.Split(':', '.')[0];
        return directive.StartsWith("data-hx-", StringComparison.Ordinal)
            ? directive.Substring("data-".Length)
            : directive;
    }
}
