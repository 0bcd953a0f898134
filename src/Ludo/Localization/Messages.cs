using System.Globalization;

namespace Ludo;

/// <summary>
/// The application's texts in one language. As a format provider, it gives that language's numbers and dates.
/// </summary>
public sealed class Messages : IFormatProvider
{
    internal const string IsoDate = "yyyy-MM-dd";

    private readonly Dictionary<string, Message> messages;
    private readonly ZoneSource? defaultZone;

    /// <param name="lang">The language's code.</param>
    /// <param name="culture">Its numbers and dates.</param>
    /// <param name="datePattern">Its <c>date.format</c>.</param>
    /// <param name="entries">What its files hold, the most specific last.</param>
    /// <param name="warnings">Takes what is wrong with them.</param>
    /// <param name="defaultZone">The zone of its times outside a request.</param>
    internal Messages(
        string lang,
        CultureInfo culture,
        string datePattern,
        IEnumerable<MessageEntry> entries,
        List<string> warnings,
        ZoneSource? defaultZone = null
    )
    {
        this.defaultZone = defaultZone;
        Lang = lang;
        Culture = culture;
        DatePattern = datePattern;
        var effective = new Dictionary<string, MessageEntry>();
        var builtIn = BuiltInMessages.Entries().Select(own => new MessageEntry(own.Key, own.Value));
        foreach (var entry in builtIn.Concat(entries))
            effective[entry.Key] = entry;
        var references = new MessageReferences(effective, warnings);
        messages = effective.ToDictionary(
            pair => pair.Key,
            pair => new Message(references.Expand(pair.Value), pair.Value.At is null)
        );
    }

    /// <summary>The language's code, such as <c>fr</c> or <c>pt-BR</c>.</summary>
    public string Lang { get; }

    /// <summary>How the language writes numbers and dates. The calendar is the Gregorian one.</summary>
    public CultureInfo Culture { get; }

    /// <summary>For what is rendered with no application at hand.</summary>
    internal static Messages BuiltIn { get; } = new("en", CultureInfo.InvariantCulture, IsoDate, [], []);

    /// <summary>Its <c>date.format</c>, as .NET spells it.</summary>
    internal string DatePattern { get; }

    internal LanguageTag Tag => field ??= new LanguageTag(Lang);

    internal IReadOnlyDictionary<string, Message> All => messages;

    /// <summary>A message with its arguments, as plain text; the key itself if no file has it.</summary>
    public string this[string key, params object?[] arguments] => Get(key, arguments);

    /// <inheritdoc cref="this[string, object[]]"/>
    public string Get(string key, params object?[] arguments) =>
        Find(key) is { } message ? Format(message, arguments ?? [null]) : key;

    /// <summary>Whether a key has a text in this language, or in one that it falls back on.</summary>
    public bool Contains(string key) => messages.ContainsKey(key);

    /// <inheritdoc/>
    object? IFormatProvider.GetFormat(Type? formatType) =>
        formatType == typeof(Messages) ? this : Culture.GetFormat(formatType);

    /// <summary>The messages behind a page or another provider.</summary>
    internal static Messages Of(IFormatProvider? provider) =>
        provider?.GetFormat(typeof(Messages)) as Messages ?? BuiltIn;

    internal Message? Find(string key) => messages.GetValueOrDefault(key);

    internal string Format(Message message, object?[] arguments)
    {
        if (message.Plain is { } plain)
            return plain;
        if (defaultZone is null)
            return new MessageWriter(this, arguments).Write(message.Parts);

        using var zone = CurrentTimeZone.UseIfUnset(defaultZone);
        return new MessageWriter(this, arguments).Write(message.Parts);
    }
}

/// <summary>One text, with its references replaced. It is parsed when it is first used.</summary>
internal sealed class Message(string text, bool isBuiltIn = false)
{
    public string Text => text;

    public bool IsBuiltIn => isBuiltIn;

    public List<MessagePart> Parts => field ??= MessageParser.Parse(text).Parts;

    /// <summary>The whole text, if it has no placeholder.</summary>
    public string? Plain =>
        Parts switch
        {
            [] => "",
            [not (Placeholder or Selection) and var only] => only.Source,
            _ => null,
        };
}
