using System.Text.RegularExpressions;

namespace Ludo.Cli.Generators;

/// <summary>Adds texts to the file of messages.</summary>
internal static partial class MessagesEditor
{
    public const string Path = "conf/messages";

    /// <summary>Appends those <c>key=text</c> lines whose keys the file lacks. Its own texts stay.</summary>
    public static void Add(TextFile file, string lines)
    {
        var known = Key().Matches(TextDecoding.Normalize(file.Text)).Select(KeyOf).ToHashSet();
        var missing = lines
            .Split('\n')
            .Where(line => Key().Match(line) is not { Success: true } key || known.Add(KeyOf(key)));
        var block = string.Join('\n', missing).Trim();
        if (Key().IsMatch(block))
            file.Append(block);
    }

    private static string KeyOf(Match line) => line.Groups[1].Value;

    [GeneratedRegex(@"^[ \t]*([^\s#!=:]+)", RegexOptions.Multiline)]
    private static partial Regex Key();
}
