using System.Globalization;
using Microsoft.AspNetCore.WebUtilities;

namespace Ludo;

/// <summary>The instants that a form showed, which it sends back in a hidden field.</summary>
/// <remarks>
/// A datetime-local input holds no offset and only milliseconds. Without these, a time that is sent back unchanged
/// would move if the clocks showed it twice, or if the visitor's zone had changed meanwhile.
/// </remarks>
internal sealed class ShownTimes
{
    public const string FieldName = "_shownTimes";

    private const string Pattern = "yyyy-MM-ddTHH:mm:ss.FFFFFFFzzz";

    private readonly Dictionary<string, DateTimeOffset> byField = new(StringComparer.OrdinalIgnoreCase);

    private ShownTimes(string? text)
    {
        foreach (var pair in new QueryStringEnumerable(text))
        {
            var value = pair.DecodeValue().Span;
            if (DateTimeOffset.TryParseExact(value, Pattern, CultureInfo.InvariantCulture, default, out var time))
                byField.TryAdd(pair.DecodeName().ToString(), time);
        }
    }

    /// <summary>Those that a request sent.</summary>
    public static ShownTimes Of(HttpContext http)
    {
        var times = http.Feature<ShownTimes>();
        if (times is null)
        {
            times = new ShownTimes(TextIn(RequestInput.Of(http).Sent));
            http.Features.Set(times);
        }
        return times;
    }

    /// <summary>The value of the hidden field, which has the form of a query, or null.</summary>
    public static string? TextIn(InputNode? form) =>
        form?.Member(FieldName)?.Texts is [_, ..] pairs ? string.Join('&', pairs) : null;

    /// <summary>The part of the hidden field for one instant of a filled form.</summary>
    public static Field FieldFor(string[] path, DateTimeOffset shown)
    {
        var name = Uri.EscapeDataString(string.Join('.', path));
        var time = shown.ToString(Pattern, CultureInfo.InvariantCulture).Replace("+", "%2B", StringComparison.Ordinal);
        return new Field(FieldName, [FieldName], $"{name}={time}");
    }

    /// <summary>What a field showed, with the offset that it was shown in.</summary>
    public DateTimeOffset? Find(string fieldName) =>
        byField.TryGetValue(string.Join('.', FieldPath.Split(fieldName)), out var time) ? time : null;
}
