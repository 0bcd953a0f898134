using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Ludo;

/// <summary>
/// Writes the script of <c>#{i18n}</c>. Messages go to it already parsed, so that it reads them just as the server
/// does.
/// </summary>
internal static class ScriptMessages
{
    private const string Function = """
        function i18n(key, ...args) {
          const locale = i18n.lang, has = (map, name) => Object.prototype.hasOwnProperty.call(map, name);
          const write = parts => parts.map(part => {
            if (typeof part === "string") return part;
            if (part.index >= args.length) return part.source;
            const value = args[part.index], n = Number(value), all = part.choice || part.plural;
            if (part.choice)
              return write((all.filter(a => a.test === "<" ? n > a.number : n >= a.number).pop() || all[0]).parts);
            if (part.plural) return write((all.find(a => a.test === "=" && a.number === n)
              || all.find(a => a.test === new Intl.PluralRules(locale).select(n))
              || all.find(a => a.test === "other")).parts);
            if (value instanceof Date)
              return part.kind === "time" ? value.toLocaleTimeString(locale) : value.toLocaleDateString(locale);
            return typeof value === "number" ? value.toLocaleString(locale, part.number) : String(value ?? "");
          }).join("");
          return has(i18n.parts, key) ? write(i18n.parts[key]) : has(i18nMessages, key) ? i18nMessages[key] : key;
        }
        """;

    private static readonly JsonSerializerOptions Compact = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <summary>
    /// The script for the keys that are listed, or start like one that ends in <c>*</c>. With none listed, the
    /// application's own.
    /// </summary>
    public static string For(Messages language, string[]? keys)
    {
        var texts = new JsonObject();
        var parts = new JsonObject();
        foreach (var (key, message) in language.All)
        {
            var isWanted = keys?.Any(wanted =>
                wanted is [.. var start, '*'] ? key.StartsWith(start, StringComparison.Ordinal) : key == wanted
            );
            if (!(isWanted ?? !message.IsBuiltIn))
                continue;
            texts[key] = message.Plain ?? message.Text;
            if (message.Plain is null)
                parts[key] = Describe(message.Parts);
        }

        string Json(JsonNode node) => Escaper.JsonInScript.Escape(node.ToJsonString(Compact));
        return $"var i18nMessages = {Json(texts)};\n{Function}\ni18n.lang = \"{language.Lang}\"; i18n.parts = "
            + $"{Json(parts)};";
    }

    private static JsonArray Describe(List<MessagePart> parts) =>
        [
            .. parts.Select<MessagePart, JsonNode>(part =>
                part switch
                {
                    Placeholder value => new JsonObject
                    {
                        ["source"] = part.Source,
                        ["index"] = value.Index,
                        ["kind"] = value.Kind,
                        ["number"] = NumberOptions(value),
                    },
                    Selection selection => new JsonObject
                    {
                        ["source"] = part.Source,
                        ["index"] = selection.Index,
                        [selection.IsPlural ? "plural" : "choice"] = new JsonArray([
                            .. selection.Alternatives.Select(each => new JsonObject
                            {
                                ["test"] = each.Test,
                                ["number"] = each.Number,
                                ["parts"] = Describe(each.Parts),
                            }),
                        ]),
                    },
                    _ => JsonValue.Create(part.Source),
                }
            ),
        ];

    private static JsonObject NumberOptions(Placeholder value) =>
        value switch
        {
            { Kind: not "number" } => new() { ["useGrouping"] = false, ["maximumFractionDigits"] = 20 },
            { Style: null or "currency" } => [],
            { Style: "percent" } => new() { ["style"] = "percent" },
            { Style: "integer" } => new() { ["maximumFractionDigits"] = 0 },
            { Style: var pattern } => new()
            {
                ["useGrouping"] = pattern.Contains(','),
                ["minimumIntegerDigits"] = Math.Clamp(pattern.Split('.')[0].Count(c => c == '0'), 1, 21),
                ["minimumFractionDigits"] = Math.Min(20, pattern.SkipWhile(c => c != '.').Count(c => c == '0')),
                ["maximumFractionDigits"] = Math.Min(20, pattern.SkipWhile(c => c != '.').Count(c => c is '0' or '#')),
            },
        };
}
