namespace Ludo;

/// <summary>
/// Reads a field's name as a path. Dots and brackets mean the same: <c>lines[0].count</c> is <c>lines.0[count]</c>.
/// </summary>
internal static class FieldPath
{
    private const int MaxShared = 256;

    /// <summary>
    /// The steps of a name, without the <c>[]</c> that ends a list's. A name whose brackets do not pair is one step.
    /// </summary>
    /// <param name="name">The name.</param>
    /// <param name="depth">The limit of its steps.</param>
    /// <param name="known">
    /// The steps of the names before it. A long form repeats a few, and is far smaller if they are shared.
    /// </param>
    public static string[] Split(ReadOnlySpan<char> name, Limit? depth = null, HashSet<string>? known = null)
    {
        var rest = name.EndsWith("[]") && name.Length > 2 ? name[..^2] : name;
        var count = 0;
        for (var unread = rest; !unread.IsEmpty; )
        {
            count++;
            depth?.Check(count);
            if (!TryTake(ref unread, out _))
                return [name.ToString()];
        }

        if (count == 0)
            return [""];
        var steps = new string[count];
        for (var i = 0; i < count && TryTake(ref rest, out var step); i++)
        {
            if (known is not null && known.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(step, out steps[i]!))
                continue;
            steps[i] = step.ToString();
            if (known?.Count < MaxShared)
                known.Add(steps[i]);
        }

        return steps;
    }

    /// <summary>One spelling for all those of a name: <c>lines.0.count</c>.</summary>
    public static string Key(string name) => string.Join('.', Split(name));

    /// <summary>The name of a member, or of an item or entry, under another.</summary>
    public static string Join(string parent, string step, bool isMember)
    {
        if (!isMember)
            return $"{parent}[{step}]";

        return parent.Length == 0 ? step : $"{parent}.{step}";
    }

    private static bool TryTake(ref ReadOnlySpan<char> rest, out ReadOnlySpan<char> step)
    {
        var isBracketed = rest[0] == '[';
        if (rest[0] is '[' or '.')
            rest = rest[1..];
        var end = isBracketed ? rest.IndexOf(']') : rest.IndexOfAny('.', '[');
        step = end < 0 ? rest : rest[..end];
        if (end < 0 && isBracketed)
            return false;
        rest = rest[(step.Length + (isBracketed ? 1 : 0))..];
        return true;
    }
}
