using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;

namespace Ludo.Libs;

/// <summary>
/// Reads and writes untrusted XML. A DOCTYPE is refused, so nothing is fetched and no entity is expanded.
/// </summary>
/// <remarks>
/// Reading throws <see cref="XmlException"/>, with the line and the column, for what is malformed or nests deeper than
/// 256.
/// </remarks>
public static partial class SafeXml
{
    // Building a tree takes time quadratic in its depth, and reading its text recurses.
    private const int MaxDepth = 256;

    /// <summary>Reads a document from text. White space is kept.</summary>
    public static XDocument Parse(string xml)
    {
        // Many programs write a blank line before the declaration.
        var trimmed = xml.AsSpan().TrimStart("\uFEFF \t\r\n");
        if (trimmed.StartsWith("<?xml", StringComparison.Ordinal) || xml.StartsWith('\uFEFF'))
            xml = trimmed.ToString();

        Check(xml);
        using var reader = Reader(xml);
        return XDocument.Load(reader, LoadOptions.PreserveWhitespace);
    }

    /// <summary>
    /// Reads a document from bytes: by their byte order mark, else in the encoding that it declares, else as UTF-8.
    /// </summary>
    public static XDocument Parse(byte[] xml) => Parse(xml, null);

    /// <summary>Reads a document from the rest of a stream, which is left open.</summary>
    public static async Task<XDocument> Read(Stream stream, CancellationToken cancellationToken = default) =>
        Parse(await IO.ReadBytes(stream, cancellationToken: cancellationToken));

    /// <summary>Reads a document from a file.</summary>
    public static async Task<XDocument> Read(FileInfo file, CancellationToken cancellationToken = default) =>
        Parse(await File.ReadAllBytesAsync(file.FullName, cancellationToken));

    /// <summary>
    /// A document or an element as text that declares UTF-8, and reads back the same to the last line break.
    /// </summary>
    public static string Serialize(XNode xml)
    {
        var text = new StringBuilder("""<?xml version="1.0" encoding="utf-8"?>""");
        var settings = new XmlWriterSettings { OmitXmlDeclaration = true, NewLineHandling = NewLineHandling.Entitize };
        using (var writer = XmlWriter.Create(text, settings))
            xml.WriteTo(writer);
        return text.ToString();
    }

    /// <summary>The charset of the HTTP message wins over the declaration (RFC 7303, section 3.2).</summary>
    internal static XDocument Parse(byte[] xml, string? charset)
    {
        if (Charsets.HasByteOrderMark(xml) || xml is [not 0, 0, ..] or [0, not 0, ..])
            return Parse(Charsets.Decode(xml, null));

        var declared = Declaration()
            .Match(Encoding.Latin1.GetString(xml, 0, Math.Min(xml.Length, 256)))
            .Groups[1]
            .Value;
        var encoding = charset is null ? null : Charsets.Find(charset);
        encoding ??= declared.Length == 0 ? Encoding.UTF8 : Charsets.Find(declared);
        if (encoding is null)
            throw new XmlException(
                $"The document declares the encoding '{declared}', which is not known. Save it as UTF-8.",
                null,
                1,
                1
            );

        // The bytes have shown that they are not UTF-16, which is what .NET declares when it writes to a string.
        var strict = (Encoding)(encoding is UnicodeEncoding or UTF32Encoding ? Encoding.UTF8 : encoding).Clone();
        strict.DecoderFallback = DecoderFallback.ExceptionFallback;
        try
        {
            return Parse(strict.GetString(xml));
        }
        catch (DecoderFallbackException invalid)
        {
            var before = xml.AsSpan(0, Math.Clamp(invalid.Index, 0, xml.Length));
            throw new XmlException(
                $"The document is not in {strict.WebName}. "
                    + "Save it so, or declare its encoding, as <?xml version=\"1.0\" encoding=\"windows-1252\"?>.",
                invalid,
                before.Count((byte)'\n') + 1,
                before.Length - before.LastIndexOf((byte)'\n')
            );
        }
    }

    private static XmlReader Reader(string xml) =>
        XmlReader.Create(new StringReader(xml), new() { DtdProcessing = DtdProcessing.Prohibit, XmlResolver = null });

    private static void Check(string xml)
    {
        using var reader = Reader(xml);
        var lineInfo = (IXmlLineInfo)reader;
        try
        {
            while (reader.Read())
            {
                if (reader is { NodeType: XmlNodeType.Element, Depth: >= MaxDepth })
                    throw new XmlException(
                        $"The document nests deeper than {MaxDepth} elements.",
                        null,
                        lineInfo.LineNumber,
                        lineInfo.LinePosition
                    );
            }
        }
        catch (XmlException refusal)
            when (refusal.LineNumber == 0
                && xml.IndexOf("<!DOCTYPE", StringComparison.OrdinalIgnoreCase) is >= 0 and var start
            )
        {
            // .NET's own message has no position, and tells the reader to allow it.
            var before = xml.AsSpan(0, start);
            throw new XmlException(
                "The document has a DOCTYPE, which could read files or fill the memory. Remove it.",
                null,
                before.Count('\n') + 1,
                start - before.LastIndexOf('\n')
            );
        }
    }

    [GeneratedRegex("""\A\s*<\?xml[^>]*?\sencoding\s*=\s*["']([^"']*)["']""")]
    private static partial Regex Declaration();
}
