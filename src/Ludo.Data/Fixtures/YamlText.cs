using System.Text.RegularExpressions;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;
using YamlDotNet.RepresentationModel;

namespace Ludo.Data;

/// <summary>Loads YAML as people save it, and rejects what would overwhelm the loader.</summary>
internal static partial class YamlText
{
    private const int MaxDepth = 32;

    /// <param name="text">The file's text, with LF line ends.</param>
    /// <param name="file">Its name in messages.</param>
    public static IList<YamlDocument> Documents(string text, string file)
    {
        text = Layout()
            .Replace(text, blanks =>
                blanks.Value.Replace("\t", "    ", StringComparison.Ordinal).Replace('\u00A0', ' ')
            );
        var parser = new Parser(new StringReader(text));
        try
        {
            CheckShape(parser);
            var stream = new YamlStream();
            stream.Load(new StringReader(text));
            return stream.Documents;
        }
        catch (Exception failure) when (failure is YamlException or InvalidOperationException or ArgumentException)
        {
            var at = (failure as YamlException)?.Start ?? parser.Current?.End ?? Mark.Empty;
            var fix = failure.Message.Contains("Duplicate key", StringComparison.Ordinal)
                ? "Give each its own name."
                : "Indent with spaces, and put quotes around a value that holds ': ' or starts with punctuation.";
            throw new LudoException(
                DataDiagnostics.BadFixture,
                $"This is not valid YAML. {failure.Message.TrimEnd('.')}. {fix}",
                file,
                (int)at.Line,
                (int)at.Column,
                failure
            );
        }
    }

    // Loading is recursive, and so is hashing a key, which an alias could make endless.
    private static void CheckShape(Parser parser)
    {
        var open = new Stack<(bool IsMap, bool WantsKey)>();
        while (parser.MoveNext())
        {
            var current = parser.Current!;
            if (current is NodeEvent or AnchorAlias && open.TryPop(out var parent))
            {
                if (parent.WantsKey && current is not Scalar)
                    throw new YamlException(current.Start, current.End, "A key is a list, a map or an alias");
                open.Push(parent with { WantsKey = parent.IsMap && !parent.WantsKey });
            }

            if (current is MappingStart or SequenceStart)
                open.Push((current is MappingStart, current is MappingStart));
            else if (current is MappingEnd or SequenceEnd)
                open.Pop();
            if (open.Count > MaxDepth)
                throw new YamlException(current.Start, current.End, $"It is nested more than {MaxDepth} deep");
        }
    }

    // Editors indent with tabs, which YAML forbids, and text from a web page has no-break spaces. A tab after
    // spaces may be a block's own text. A multiline ^ would take quadratic time on a long line.
    [GeneratedRegex(
        @"(?<![^\n])(?:\t[\t \u00A0]*|[ \u00A0]+)?"
            + @"(?:(?:-[ \u00A0]+)?[\w.]+(?:[ \u00A0]?\([^()\n]*\))?:[ \u00A0]+|-[ \u00A0]+)?"
    )]
    private static partial Regex Layout();
}
