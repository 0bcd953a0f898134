using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Ludo;

/// <summary>Recognises text that can stand in a script as it is, because it can call nothing.</summary>
internal static partial class ScriptText
{
    /// <summary>Whether the text is one JSON object, or is empty.</summary>
    public static bool IsJsonObject(ReadOnlySpan<char> text)
    {
        if (text.TrimStart() is not ['{', ..])
            return text.IsEmpty;
        try
        {
            var reader = new Utf8JsonReader(Encoding.UTF8.GetBytes(text.ToArray()));
            while (reader.Read())
                reader.Skip();
            return true;
        }
        catch (JsonException)
        {
            return false;
        }
    }

    /// <summary>Whether the text is like <c>lines[0].name</c>, or is empty.</summary>
    public static bool IsPropertyPath(ReadOnlySpan<char> text) => PropertyPath().IsMatch(text);

    [GeneratedRegex(@"\A(?:\w+(?:\.\w+|\[[0-9]+\])*)?\z")]
    private static partial Regex PropertyPath();
}
