namespace Ludo;

/// <summary>Reads a field's name as a path. Dots and brackets mean the same: <c>lines[0].count</c> is <c>lines.0[count]</c>.</summary>
internal static class FieldPath
{
    /// <summary>The steps of a name, without the <c>[]</c> that ends a list's. A name whose brackets do not pair is one step.</summary>
    public static string[] Split(string name, Limit? depth = null)
    {
        if (!name.AsSpan().ContainsAny('.', '[')) return [name];
        var steps = new List<string>();
        for (var rest = name.AsSpan(0, name.EndsWith("[]", StringComparison.Ordinal) ? name.Length - 2 : name.Length); !rest.IsEmpty;)
        {
            if (rest[0] == '[')
            {
                var close = rest.IndexOf(']');
                if (close < 0) return [name];
                steps.Add(rest[1..close].ToString());
                rest = rest[(close + 1)..];
            }
            else
            {
                if (rest[0] == '.') rest = rest[1..];
                var end = rest.IndexOfAny('.', '[') is >= 0 and var next ? next : rest.Length;
                steps.Add(rest[..end].ToString());
                rest = rest[end..];
            }

            depth?.Check(steps.Count);
        }

        return steps.Count == 0 ? [name] : [.. steps];
    }

    /// <summary>One spelling for all the ways to write a name, but for letter case.</summary>
    public static string Canonical(string name) => string.Join('.', Split(name));

    /// <summary>The name of a member, or of an item or entry, under another.</summary>
    public static string Join(string parent, string step, bool isMember) =>
        !isMember ? $"{parent}[{step}]" : parent.Length == 0 ? step : $"{parent}.{step}";
}
