using System.ComponentModel;
using System.Globalization;

namespace Ludo.CompilerServices;

/// <summary>
/// The extensions that apply to a value of any type. Only templates import them, so they do not follow every dot in an
/// application.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class TemplateExtensions
{
    /// <summary>Writes the value as JSON, which in a script is a whole JavaScript value.</summary>
    public static JsonText Json<T>(this T value) => new(value, typeof(T));

    /// <summary>Writes the value with no escaping.</summary>
    public static Markup Raw(this object? value) => new(Convert.ToString(value, CultureInfo.InvariantCulture));

    /// <summary>Writes the value with no escaping if the condition holds, and nothing otherwise.</summary>
    public static Markup Raw<TCondition>(this object? value, TCondition condition) =>
        Truth.Of(condition) ? value.Raw() : default;

    /// <summary>Chooses a word by whether <c>#{if}</c> would take the value for true.</summary>
    public static string YesNo<T>(this T value, string yes, string no) => Truth.Of(value) ? yes : no;

    /// <summary>The same, with the words as Play writes them: <c>['on', 'off']</c>.</summary>
    public static string YesNo<T>(this T value, ReadOnlySpan<string> words) => value.YesNo(words[0], words[1]);

    /// <summary>The text if the condition holds, and nothing otherwise.</summary>
    public static string If<TCondition>(this string? text, TCondition condition) =>
        Truth.Of(condition) ? text ?? "" : "";
}
