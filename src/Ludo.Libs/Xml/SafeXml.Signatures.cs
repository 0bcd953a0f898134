using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using System.Security.Cryptography.Xml;
using System.Xml;
using System.Xml.Linq;

namespace Ludo.Libs;

// Enveloped signatures over a whole document. One over a part is never accepted, since the reader may then trust
// another part.
public static partial class SafeXml
{
    private const string NeedsReflection = "XML signatures find their algorithms by name.";

    /// <summary>
    /// A copy of a document with an RSA-SHA256 signature of all of it, as the last element in its root.
    /// </summary>
    [RequiresDynamicCode(NeedsReflection), RequiresUnreferencedCode(NeedsReflection)]
    public static XDocument Sign(XDocument document, RSA privateKey)
    {
        var copy = ToXmlDocument(document);
        var whole = new Reference("");
        whole.AddTransform(new XmlDsigEnvelopedSignatureTransform());
        var signed = new SignedXml(copy) { SigningKey = privateKey };
        signed.AddReference(whole);
        signed.ComputeSignature();

        var result = new XDocument(document);
        result.Root!.Add(XElement.Parse(signed.GetXml().OuterXml));
        return result;
    }

    /// <summary>
    /// Whether the root holds one signature, which covers the whole document and was made with this key. A key inside
    /// it is ignored.
    /// </summary>
    /// <remarks>
    /// No signature covers comments, or the <c>Signature</c> element itself, so one that carries an <c>Object</c> is
    /// refused.
    /// </remarks>
    [RequiresDynamicCode(NeedsReflection), RequiresUnreferencedCode(NeedsReflection)]
    public static bool IsSigned(XDocument document, RSA publicKey)
    {
        var copy = ToXmlDocument(document);
        var found = copy.GetElementsByTagName("Signature", SignedXml.XmlDsigNamespaceUrl);
        if (found.Count != 1 || found[0] is not XmlElement signature || signature.ParentNode != copy.DocumentElement)
            return false;
        if (signature.SelectNodes(".//*")!.Cast<XmlElement>().Any(IsUnsignedContent))
            return false;
        try
        {
            var signed = new SignedXml(copy);
            signed.LoadXml(signature);
            return signed.SignedInfo!.References is [Reference { Uri: "" }] && signed.CheckSignature(publicKey);
        }
        catch (Exception malformed) when (malformed is CryptographicException or FormatException)
        {
            return false;
        }
    }

    // What a search of the document would find, although nobody signed it.
    private static bool IsUnsignedContent(XmlElement element) =>
        element.NamespaceURI == SignedXml.XmlDsigNamespaceUrl
            ? element.LocalName == "Object"
            : element.NamespaceURI != SignedXml.XmlDsigExcC14NTransformUrl;

    private static XmlDocument ToXmlDocument(XDocument document)
    {
        var copy = new XmlDocument { PreserveWhitespace = true, XmlResolver = null };
        using var reader = Reader(Serialize(document));
        copy.Load(reader);
        return copy;
    }
}
