using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Primitives;
using Microsoft.Net.Http.Headers;

namespace Ludo;

/// <summary>
/// The languages of <c>application.langs</c>, with their messages. Inject it to translate outside a request.
/// </summary>
public sealed partial class Languages
{
    private const string Key = "application.langs";

    private readonly List<Messages> all;

    internal Languages(IConfiguration config, LudoEnvironment environment, IReadOnlyList<string>? libraries = null)
    {
        TimeZone = TimeZones.Find(CoreSettings.TimeZone.Read(config)) is { } zone ? new ZoneSource(zone) : null;

        // The application's own files come last, and so win.
        var own = Path.Combine(environment.RootPath, "conf");
        var files = (libraries ?? [])
            .Select(library => LibraryFiles.ConfOf(environment.RootPath, library))
            .Append(own)
            .Where(Directory.Exists)
            .SelectMany(folder => Directory.EnumerateFiles(folder).Order(StringComparer.Ordinal))
            .Select(path => new
            {
                Folder = Path.GetDirectoryName(path)!,
                Name = FileName().Match(Path.GetFileName(path)),
            })
            .Where(file => file.Name.Success)
            .ToLookup(
                file => Normalize(file.Name.Groups["code"].Value),
                file => new { file.Folder, Name = file.Name.Value }
            );
        var loaded = new Dictionary<string, List<MessageEntry>>();
        List<MessageEntry> Load(string code)
        {
            if (loaded.TryGetValue(code, out var known))
                return known;

            List<MessageEntry> entries = [];
            foreach (var file in files[code])
            {
                var external = new ExternalSettings([], ExternalSettings.ProcessVariables());
                var context = new ConfContext(environment.RootPath, environment.Id, external);
                entries.AddRange(MessagesFile.Read(file.Folder, file.Name, context));
                Warnings.AddRange(context.Warnings);
            }

            loaded[code] = entries;
            return entries;
        }

        all = DeclaredCodes(config)
            .ConvertAll(code => new Messages(
                code,
                CultureOf(code),
                DatePattern(config, code),
                FallbackChain(code).Reverse().Prepend("").SelectMany(Load),
                Warnings,
                TimeZone
            ));
        if (all.Count == 0)
        {
            var datePattern = DatePattern(config, "en");
            List<MessageEntry> entries = [.. Load(""), .. Load("en")];
            all.Add(new Messages("en", CultureInfo.InvariantCulture, datePattern, entries, Warnings, TimeZone));
        }

        Codes = [.. all.Select(language => language.Lang)];

        foreach (var unused in files.Where(same => !loaded.ContainsKey(same.Key) && same.Last().Folder == own))
        {
            Warnings.Add(
                new ConfLocation("conf/" + unused.Last().Name, 1, 1).Warning(
                    MessagesFile.UnusedFile,
                    $"This file is not used, because {Key} does not list '{unused.Key}'. "
                        + $"Set {Key}={string.Join(',', Codes)},{unused.Key}."
                )
            );
        }
    }

    /// <summary>The codes of the languages. The first is the default.</summary>
    public IReadOnlyList<string> Codes { get; }

    /// <summary><c>application.timeZone</c>, or null if that is not set.</summary>
    internal ZoneSource? TimeZone { get; }

    /// <summary>What is wrong with the files, and does not stop the start.</summary>
    internal List<string> Warnings { get; } = [];

    /// <summary>
    /// The messages of the nearest language: <c>fr</c> for <c>fr-CA</c>, and the default if none is near.
    /// </summary>
    public Messages this[string? code] => Find(code) ?? all[0];

    /// <summary>A request's language, for code that has only the request.</summary>
    internal static Messages MessagesOf(HttpContext http) => ApplicationSingletons.Of(http).Get<Languages>().Of(http);

    /// <summary>A request's language. With only one there is nothing to choose, and nothing to remember.</summary>
    internal Messages Of(HttpContext? http) => http is null || all.Count == 1 ? all[0] : VisitorState.Of(http).Messages;

    internal Messages? Find(string? code)
    {
        if (code is null || !Code().IsMatch(code))
            return null;
        if (all.Find(language => language.Lang == code) is { } exact)
            return exact;
        var wanted = new LanguageTag(Normalize(code));
        Messages? nearest = null;
        var least = int.MaxValue;
        foreach (var language in all)
        {
            if (language.Tag.Language != wanted.Language)
                continue;
            var distance = wanted.DistanceTo(language.Tag);
            if (distance >= least)
                continue;
            nearest = language;
            least = distance;
        }

        return nearest;
    }

    internal Messages Choose(string? cookie, StringValues acceptLanguage)
    {
        if (Find(cookie) is { } kept)
            return kept;
        if (!StringWithQualityHeaderValue.TryParseList(acceptLanguage, out var preferences))
            return all[0];
        var refused = preferences
            .Where(preference => preference.Quality == 0)
            .Select(preference => Normalize(preference.Value.ToString()))
            .ToHashSet();
        return preferences
            .Where(preference => preference.Quality != 0)
            .OrderByDescending(preference => preference.Quality ?? 1)
            .Take(32)
            .Select(preference =>
                preference.Value == "*"
                    ? all.Find(language => !refused.Contains(language.Lang))
                    : Find(preference.Value.ToString())
            )
            .FirstOrDefault(language => language is not null && !refused.Contains(language.Lang))
            ?? all[0];
    }

    private static List<string> DeclaredCodes(IConfiguration config)
    {
        var codes = config.GetList(Key);
        if (codes.FirstOrDefault(code => !Code().IsMatch(code)) is { } invalid)
            throw config.Invalid(
                Key,
                $"'{invalid}' is not a language code. Write codes with commas between them, such as en,fr,pt-BR."
            );

        return [.. codes.Select(Normalize).Distinct()];
    }

    // pt_br is pt-BR, and zh-hant is zh-Hant.
    private static string Normalize(string code) =>
        string.Join(
            '-',
            code.ToLowerInvariant()
                .Split('-', '_')
                .Select(
                    (part, i) =>
                        (i, part.Length) switch
                        {
                            (> 0, 2) => part.ToUpperInvariant(),
                            (> 0, 4) => char.ToUpperInvariant(part[0]) + part[1..],
                            _ => part,
                        }
                )
        );

    // pt-BR, then pt.
    private static IEnumerable<string> FallbackChain(string code)
    {
        for (var end = code.Length; end > 0; end = code.LastIndexOf('-', end - 1))
            yield return code[..end];
    }

    private static string DatePattern(IConfiguration config, string code)
    {
        var key = FallbackChain(code)
            .SelectMany(near => new[] { near, near.Replace('-', '_') })
            .Select(near => "date.format." + near)
            .Append("date.format")
            .FirstOrDefault(candidate => !string.IsNullOrWhiteSpace(config[candidate]));
        if (key is null)
            return Messages.IsoDate;
        var pattern = DatePatterns.FromJava(config[key]!);
        return DatePatterns.RoundTrips<DateOnly>(pattern)
            ? pattern
            : throw config.Invalid(key, "It must be the pattern of a date with no time, such as dd/MM/yyyy.");
    }

    // Real applications have codes such as 'cn' that name no language, and a program may be published without ICU.
    private static CultureInfo CultureOf(string code)
    {
        try
        {
            var culture = new CultureInfo(code, useUserOverride: false);
            if (
                culture.Calendar is not GregorianCalendar
                && culture.OptionalCalendars.OfType<GregorianCalendar>().FirstOrDefault() is { } calendar
            )
                culture.DateTimeFormat.Calendar = calendar;
            return CultureInfo.ReadOnly(culture);
        }
        catch (CultureNotFoundException)
        {
            return CultureInfo.InvariantCulture;
        }
    }

    [GeneratedRegex(@"\A[a-zA-Z]{2,3}([-_][a-zA-Z0-9]{2,8}){0,3}\z")]
    private static partial Regex Code();

    [GeneratedRegex(
        @"\A[Mm]essages(\.(?!bak\z|swp\z|swo\z|tmp\z|old\z)(?<code>[a-zA-Z]{2,3}([-_][a-zA-Z0-9]{2,8}){0,3}))?\z"
    )]
    private static partial Regex FileName();
}
