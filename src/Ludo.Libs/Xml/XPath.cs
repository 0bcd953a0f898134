using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using System.Xml.XPath;

namespace Ludo.Libs;

/// <summary>Finds things in XML by XPath 1.0.</summary>
/// <remarks>
/// A prefix in a path means what <c>namespaces</c> says, else what it means at the node. A name without a prefix is in
/// no namespace, so a document's default namespace needs a prefix of yours. A malformed path throws
/// <see cref="XPathException"/>.
/// </remarks>
public static class XPath
{
    /// <summary>
    /// The elements that a path such as <c>events//event[@year > 2020]</c> finds, in the document's order.
    /// </summary>
    public static IReadOnlyList<XElement> SelectNodes(
        string path,
        XNode node,
        IReadOnlyDictionary<string, string>? namespaces = null
    ) => [.. Elements(path, node, namespaces)];

    /// <summary>The first element that a path finds, or null.</summary>
    public static XElement? SelectNode(
        string path,
        XNode node,
        IReadOnlyDictionary<string, string>? namespaces = null
    ) => Elements(path, node, namespaces).FirstOrDefault();

    /// <summary>
    /// The text of the first element or attribute that a path finds, or null; or the value of a function such as
    /// <c>count(event)</c>.
    /// </summary>
    public static string? SelectText(string path, XNode node, IReadOnlyDictionary<string, string>? namespaces = null) =>
        Texts(path, node, namespaces).FirstOrDefault();

    /// <summary>The text of each element or attribute that a path such as <c>//event/@id</c> finds.</summary>
    public static IReadOnlyList<string> SelectTexts(
        string path,
        XNode node,
        IReadOnlyDictionary<string, string>? namespaces = null
    ) => [.. Texts(path, node, namespaces)];

    private static IEnumerable<XElement> Elements(
        string path,
        XNode node,
        IReadOnlyDictionary<string, string>? namespaces
    )
    {
        XPathException NoElements() =>
            new(
                $"'{path}' gives something other than elements. "
                    + "For attributes, text and values, use SelectText or SelectTexts."
            );
        var found = Evaluate(path, node, namespaces) as XPathNodeIterator ?? throw NoElements();
        return found.Cast<XPathNavigator>().Select(match => match.UnderlyingObject as XElement ?? throw NoElements());
    }

    private static IEnumerable<string> Texts(string path, XNode node, IReadOnlyDictionary<string, string>? prefixes) =>
        Evaluate(path, node, prefixes) switch
        {
            XPathNodeIterator found => found.Cast<XPathNavigator>().Select(match => match.Value),
            bool flag => [flag ? "true" : "false"],
            var value => [Convert.ToString(value, CultureInfo.InvariantCulture)!],
        };

    private static object Evaluate(string path, XNode node, IReadOnlyDictionary<string, string>? namespaces)
    {
        var prefixes = new XmlNamespaceManager(new NameTable());
        var inScope = ((node as XDocument)?.Root ?? node)
            .CreateNavigator()
            .GetNamespacesInScope(XmlNamespaceScope.ExcludeXml);
        foreach (var (prefix, uri) in inScope.Concat(namespaces?.AsEnumerable() ?? []))
            prefixes.AddNamespace(prefix, uri);
        return node.CreateNavigator().Evaluate(path, prefixes);
    }
}
