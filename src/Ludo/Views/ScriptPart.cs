using System.ComponentModel;

namespace Ludo.CompilerServices;

/// <summary>A part of the URL that <c>#{jsAction}</c> builds.</summary>
/// <param name="Text">Encoded text of the path, or the name of a query parameter.</param>
/// <param name="Placeholder">The member of the script's argument that gives the value.</param>
/// <param name="Values">The values that the template gives instead.</param>
/// <param name="IsMany">Whether it is a list in the query, or several segments in the path.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record ScriptPart(
    string Text,
    string? Placeholder = null,
    IEnumerable<string>? Values = null,
    bool IsMany = false
)
{
    /// <summary>Values as text for a URL, but not yet encoded.</summary>
    public static IEnumerable<string> ToText<T, TFormat>(IEnumerable<T>? values)
        where TFormat : IValueFormat<T> =>
        (values ?? [])
            .Where(value => value is not null)
            .Select(value => TFormat.Write(value, new char[ValueFormats.ScratchLength]).ToString());

    /// <summary>A value that may be missing, as a list.</summary>
    public static IEnumerable<T> Present<T>(T? value)
        where T : struct => value is { } present ? [present] : [];
}
