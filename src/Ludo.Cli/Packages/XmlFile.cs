using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace Ludo.Cli;

/// <summary>Edits a project file or a nuget.config, and leaves the rest of it as its author wrote it.</summary>
internal static class XmlFile
{
    public static XDocument Load(string path)
    {
        try
        {
            return XDocument.Load(path, LoadOptions.PreserveWhitespace);
        }
        catch (XmlException error)
        {
            throw new LudoException(
                CliDiagnostics.FileError,
                $"The file is not valid XML. {error.Message}",
                Path.GetFileName(path),
                error.LineNumber,
                error.LinePosition
            );
        }
    }

    /// <summary>Writes it unless nothing has changed, so that nothing is rebuilt needlessly.</summary>
    public static void Save(XDocument document, string path)
    {
        var old = File.Exists(path) ? File.ReadAllBytes(path) : [];
        if (old.Length > 0 && XNode.DeepEquals(document, Load(path)))
            return;
        var originalFormat = new XmlWriterSettings
        {
            OmitXmlDeclaration = document.Declaration is null,
            Encoding = new UTF8Encoding(false),
            NewLineChars = old.Contains((byte)'\r') ? "\r\n" : "\n",
        };
        using var writer = XmlWriter.Create(path, originalFormat);
        document.Save(writer);
    }

    /// <summary>
    /// Adds an element at the end of another, on a line of its own, with its children indented below it.
    /// </summary>
    public static XElement Append(XElement parent, XElement child, bool afterBlankLine = false)
    {
        var outer = "\n" + new string(' ', 2 * parent.Ancestors().Count());
        var children = child.Elements().ToList();
        child.RemoveNodes();
        if (parent.LastNode is not XText)
            parent.Add(outer);
        parent.LastNode!.AddBeforeSelf(new XText($"{(afterBlankLine ? "\n" : "")}{outer}  "), child);
        foreach (var inner in children)
            Append(child, inner);
        return child;
    }

    /// <summary>Removes elements, each with the whitespace in front of it.</summary>
    public static void Remove(IEnumerable<XElement> elements)
    {
        foreach (var element in elements.ToList())
        {
            (element.PreviousNode as XText)?.Remove();
            element.Remove();
        }
    }
}
