using System.Security.Cryptography;
using System.Text;
using System.Xml;
using System.Xml.Linq;
using System.Xml.XPath;

namespace Ludo.Libs.Tests;

public sealed class XmlTests
{
    private static readonly XDocument Events = SafeXml.Parse(
        """
        <events xmlns:g="urn:geo">
          <event date="2027-05-01"><title>Tea <b>&amp;</b> cake</title><g:place>Oslo</g:place></event>
          <later><event date="2028-01-02"><title><![CDATA[<Fair>]]></title></event></later>
        </events>
        """
    );

    [Fact]
    public void A_path_finds_elements()
    {
        Assert.Equal(["2027-05-01: Tea & cake", "2028-01-02: <Fair>"], Calendars.Titles(Events));
        Assert.Equal("later", XPath.SelectNode("//*[event/@date = '2028-01-02']", Events)!.Name);
    }

    [Fact]
    public void A_path_finds_attributes()
    {
        Assert.Equal(["2027-05-01", "2028-01-02"], XPath.SelectTexts("//@date", Events));
    }

    [Fact]
    public void A_path_gives_the_value_of_a_function()
    {
        Assert.Equal(
            ("2", "true"),
            (XPath.SelectText("count(//event)", Events), XPath.SelectText("count(//event) > 1", Events))
        );
    }

    [Fact]
    public void A_path_that_finds_nothing_gives_null()
    {
        Assert.Equal((null, null), (XPath.SelectNode("none", Events), XPath.SelectText("none", Events)));
    }

    [Fact]
    public void Selecting_attributes_as_elements_points_to_SelectText()
    {
        Assert.Contains(
            "use SelectText",
            Assert.Throws<XPathException>(() => XPath.SelectNodes("//@date", Events)).Message
        );
    }

    [Fact]
    public void A_prefix_is_the_callers_or_else_the_documents()
    {
        Assert.Equal("Oslo", XPath.SelectText("//g:place", Events));
        Assert.Null(XPath.SelectText("//g:place", Events, new Dictionary<string, string> { ["g"] = "urn:other" }));
        Assert.Equal(
            "One",
            Calendars.Newest(
                SafeXml.Parse("""<feed xmlns="http://www.w3.org/2005/Atom"><entry><title>One</title></entry></feed>""")
            )
        );
    }

    [Theory]
    [InlineData(null, "utf-8", false)]
    [InlineData("UTF-8", "utf-8", true)]
    [InlineData("utf-16", "utf-8", false)]
    [InlineData("UTF-16", "utf-16", true)]
    [InlineData("UTF-16", "utf-16BE", false)]
    [InlineData("UTF-8", "utf-16", true)]
    [InlineData("windows-1252", "windows-1252", false)]
    [InlineData("ISO-8859-15", "iso-8859-15", false)]
    public async Task A_document_is_read_in_its_encoding(string? declared, string real, bool hasMark)
    {
        var text =
            $"{(hasMark ? "\uFEFF" : "")}{(declared is null ? "" : $"<?xml version='1.0' encoding='{declared}'?>")}\r\n<a>thé 9 €</a>\r\n";

        Assert.Equal(
            "thé 9 €",
            (await SafeXml.Read(new MemoryStream(Charsets.Named(real).GetBytes(text)))).Root!.Value
        );
    }

    [Theory]
    [InlineData("\n<a>thé</a>", 2, "is not in utf-8")]
    [InlineData("<?xml version='1.0' encoding='klingon'?><a/>", 1, "'klingon'")]
    [InlineData("<a>\n<b></a>", 2, "does not match")]
    [InlineData("\n<!DOCTYPE a [<!ENTITY e SYSTEM 'absent.txt'>]><a>&e;</a>", 2, "has a DOCTYPE")]
    [InlineData("<!DOCTYPE a [<!ENTITY e 'ha'><!ENTITY f '&e;&e;'>]><a>&f;</a>", 1, "has a DOCTYPE")]
    public void What_cannot_be_read_is_refused_with_its_line(string xml, int line, string cause)
    {
        var error = Assert.Throws<XmlException>(() => SafeXml.Parse(Encoding.Latin1.GetBytes(xml)));

        Assert.Contains(cause, error.Message);
        Assert.Equal(line, error.LineNumber);
    }

    [Fact]
    public void Deep_nesting_is_refused() =>
        Assert.Contains(
            "deeper than 256",
            Assert.Throws<XmlException>(() => SafeXml.Parse(string.Concat(Enumerable.Repeat("<a>", 100_000)))).Message
        );

    [Fact]
    public void Any_text_survives_writing_and_reading() =>
        Seeded
            .Pick("a", " ", "\r", "\n", "\t", "<", "&", "\"", "]]>", "🍵")
            .Joined(1, 8)
            .Holds(300, text =>
            {
                var read = SafeXml.Parse(
                    Encoding.UTF8.GetBytes(SafeXml.Serialize(new XElement("a", new XAttribute("b", text), text)))
                );
                Assert.Equal((text, text), (XPath.SelectText("a/@b", read), XPath.SelectText("a", read)));
            });

    [Fact]
    public void Any_bytes_are_a_document_or_an_xml_error() =>
        Seeded
            .Pick(
                "<a>",
                "</a>",
                "<?xml version='1.0'",
                " encoding='",
                "utf-7",
                "utf-32",
                "'?>",
                "\0",
                "ÿ",
                "þ",
                "<!DOCTYPE",
                "&",
                "\n"
            )
            .Joined(0, 7)
            .Holds(2000, text =>
                Assert.True(
                    Record.Exception(() => SafeXml.Parse(Encoding.Latin1.GetBytes(text))) is null or XmlException
                )
            );

    [Fact]
    public void A_signature_holds_for_its_key_and_the_whole_unchanged_document()
    {
        using RSA key = RSA.Create(2048),
            other = RSA.Create(2048);
        var signed = SafeXml.Serialize(SafeXml.Sign(Events, key));
        bool Holds(string xml) => SafeXml.IsSigned(SafeXml.Parse(xml), key);

        Assert.True(Holds(signed));
        Assert.False(SafeXml.IsSigned(SafeXml.Parse(signed), other));
        Assert.False(SafeXml.IsSigned(Events, key));
        Assert.False(Holds(signed.Replace("Oslo", "Rome")));
        Assert.False(Holds(signed.Replace("</Signature>", "<Object><event xmlns='' /></Object></Signature>")));
    }
}
