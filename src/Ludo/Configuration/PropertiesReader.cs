using System.Text.RegularExpressions;

namespace Ludo;

/// <summary>
/// Gives Play 1's meaning to a properties file: <c>%id.</c> lines, then <c>${X}</c>, then <c>@include.</c> lines.
/// </summary>
/// <param name="context">The configuration being read.</param>
/// <param name="confFolder">Where included files are looked for.</param>
internal sealed partial class PropertiesReader(ConfContext context, string confFolder)
{
    private readonly HashSet<string> alreadyRead = [];

    public List<ConfEntry> Read(ConfFile file)
    {
        alreadyRead.Add(file.FullPath);
        var written = Entries(file);
        WarnOfBrokenContinuations(file);
        if (context.Id is null)
        {
            WarnOfHoconSyntax(file, written);
            return List(written);
        }

        var prefix = $"%{context.Id}.";
        var chosen = written
            .Where(setting => !IdPrefix().IsMatch(setting.Key))
            .Concat(
                written
                    .Where(setting => setting.Key.StartsWith(prefix, StringComparison.OrdinalIgnoreCase))
                    .Select(setting => setting with { Path = [.. setting.Path.Skip(1)] })
            );
        var settings = LastOfEachKey(chosen).Select(Substitute).ToList();
        var own = settings.FindAll(setting => !IsInclude(setting));
        WarnOfHoconSyntax(file, own);
        return [.. own, .. settings.Where(IsInclude).SelectMany(Include)];
    }

    /// <summary>Each entry as it is written.</summary>
    public static List<ConfEntry> Entries(ConfFile file) =>
        PropertiesParser
            .Parse(file.Text)
            .ConvertAll(entry =>
            {
                var key = entry.Key;
                var value = entry.Value;
                var valueStart = entry.ValueStart;
                if (AspNetKey().Match(file.Text, entry.KeyStart, entry.End - entry.KeyStart) is { Success: true } whole)
                {
                    key = whole.Groups[1].Value;
                    value = value[(value.IndexOf('=') + 1)..].TrimStart();
                    valueStart = whole.Index + whole.Length;
                }

                var path = IdPrefix().Match(key) is { Success: true } id
                    ? [id.Value[..^1], .. ConfKeys.Split(key[id.Length..])]
                    : ConfKeys.Split(key);
                var failure = entry.BadEscape < 0 ? null : BadEscape(key, file.At(entry.BadEscape));
                return new ConfEntry(path, value, file.At(entry.KeyStart), file.At(valueStart)) { Failure = failure };
            });

    private static LudoException BadEscape(string key, ConfLocation at) =>
        at.Error(
            ConfDiagnostics.Syntax,
            $@"In '{key}', \u is not followed by four hexadecimal digits. "
                + @"Write \\ for a backslash, or use / in a path."
        );

    private List<ConfEntry> List(List<ConfEntry> written) =>
        LastOfEachKey(written)
            .Select(setting =>
            {
                var substituted = Substitute(setting);
                if (IsInclude(setting) && substituted.Failure is null)
                    Open(substituted);
                return setting with { Failure = substituted.Failure };
            })
            .ToList();

    private static IEnumerable<ConfEntry> LastOfEachKey(IEnumerable<ConfEntry> settings) =>
        settings.Reverse().DistinctBy(setting => setting.Key, StringComparer.Ordinal).Reverse();

    private static bool IsInclude(ConfEntry setting) =>
        setting.Path is ["@include", _, ..] or [['%', ..], "@include", _, ..];

    private ConfEntry Substitute(ConfEntry setting)
    {
        var failure = setting.Failure;
        var value = Placeholder()
            .Replace(setting.Value!, match =>
            {
                var name = match.Groups["name"].Value;
                if (context.Variable(name) is { } found)
                    return found;
                if (match.Groups["default"].Success)
                    return match.Groups["default"].Value;
                failure ??= (setting.ValueAt with { Column = setting.ValueAt.Column + match.Index }).Error(
                    ConfDiagnostics.Unresolved,
                    $"'{setting.Key}' needs the environment variable {name}, which is not set. "
                        + $"Set it, or give a default: ${{{name}:value}}."
                );
                return match.Value;
            });
        return setting with { Value = value, Failure = failure };
    }

    private ConfFile? Open(ConfEntry include)
    {
        var file = context.Open(confFolder, include.Value!, include.ValueAt);
        if (file is null)
            context.Missing(confFolder, include.Value!, include.ValueAt);
        return file;
    }

    private List<ConfEntry> Include(ConfEntry include)
    {
        if (include.Failure is not null)
            throw include.Failure;
        var file = Open(include)!;
        if (!alreadyRead.Contains(file.FullPath))
            return ConfGrammar.Of(file).IsHocon ? context.Read(file) : Read(file);
        context.Warnings.Add(
            include.ValueAt.Warning(
                ConfDiagnostics.IncludeSkipped,
                $"'{include.Value}' has been read already, so it is skipped. Remove this line."
            )
        );
        return [];
    }

    private void WarnOfHoconSyntax(ConfFile file, IEnumerable<ConfEntry> settings)
    {
        int? line = null;
        foreach (var setting in settings)
        {
            var isQuoted = setting.Value is ['"', .. var inside, '"'] && !inside.Contains('"');
            if (!isQuoted && !TrailingComment().IsMatch(setting.Value!))
                continue;
            var (kept, fix) = isQuoted
                ? ("The quotes are", "Remove them")
                : ("What follows # is", "Move a comment to a line of its own");
            line ??= ConfGrammar.Of(file).Line;
            var reason = line > 0 ? $"line {line} makes this" : "this is";
            context.Warnings.Add(
                setting.ValueAt.Warning(
                    ConfDiagnostics.KeptInValue,
                    $"{kept} part of the value of '{setting.Key}', since {reason} a properties file. {fix}."
                )
            );
        }
    }

    // To Java a backslash before a blank is that blank, so the value ends there and its next line is taken for a key.
    private void WarnOfBrokenContinuations(ConfFile file)
    {
        foreach (Match match in BrokenContinuation().Matches(file.Text))
        {
            context.Warnings.Add(
                file.At(match.Groups["backslash"].Index)
                    .Warning(
                        ConfDiagnostics.KeptInValue,
                        "Blanks follow this backslash, so the value does not continue on the next line. Remove them."
                    )
            );
        }
    }

    // With ^ for the start of a line, .NET would search a long line for its end once for each of its characters.
    [GeneratedRegex(@"(?<![^\n])[^\S\n]*[^\s#!].*?(?<!\\)(?:\\\\)*(?<backslash>\\)[^\S\n]+(?=\n[^\S\n]+[^\s#!])")]
    private static partial Regex BrokenContinuation();

    [GeneratedRegex(@"\s#\s")]
    private static partial Regex TrailingComment();

    [GeneratedRegex(@"^%[A-Za-z0-9_-]+\.")]
    private static partial Regex IdPrefix();

    [GeneratedRegex(@"\$\{(?<name>[^{}:]+)(:(?<default>[^{}]*))?\}")]
    private static partial Regex Placeholder();

    // Java would end the key of Logging:LogLevel:Default=Debug at the first colon.
    [GeneratedRegex(@"^((?:%[\w-]+\.)?[A-Z]\w*(?::[\w.-]+)+)[ \t]*=[ \t]*")]
    private static partial Regex AspNetKey();
}
