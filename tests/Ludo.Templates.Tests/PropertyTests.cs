using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using CsCheck;
using Ludo.Compiler;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.VisualBasic.FileIO;

namespace Ludo.Templates.Tests;

public sealed class PropertyTests
{
    private static readonly Gen<string> Soup = Pieces(
        "${",
        "#{",
        "@{",
        "@@{",
        "&{",
        "*{",
        "}*",
        "%{",
        "}%",
        "{%",
        "%}",
        "}",
        "}",
        "/}",
        "#{/}",
        "{",
        "'",
        "\"",
        "\\",
        "$\"",
        "@",
        "@\"",
        "\"\"\"",
        "(",
        ")",
        "[",
        "]",
        ",",
        ":",
        ".",
        "..",
        "?",
        ";",
        "//",
        "/*",
        "#",
        "\n",
        " ",
        "a",
        "1",
        "if ",
        "list ",
        "params ",
        "using ",
        "set ",
        "a ",
        "script ",
        "int ",
        "as:",
        "\uD800",
        "\0"
    );

    private static readonly Gen<string> WellFormed = Gen.Recursive<string>(
        (depth, inner) =>
        {
            var leaf = Pieces(
                "<a ",
                "href=",
                "on1=",
                "\"",
                "'",
                ">",
                "<script>",
                "</script>",
                "<!--",
                "-->",
                "/",
                "`",
                "\\",
                ",",
                ":",
                " ",
                "x",
                "${1}",
                "${'\"'}",
                "${1 // c\n}",
                "#{get 'a' /}",
                "#{set a:1 /}",
                "#{doBody /}",
                "#{extends 'main' /}",
                "%{ var v = 1 }%",
                "%{ f() // c }%",
                "#{tag /}",
                "#{set a:(1), /}",
                "${$\"{'a'}\"}",
                "${\"\"\"a\"\"\"}"
            );
            var opening = Gen.OneOf(
                "#{if a && !(b || 'c')}",
                "#{else}",
                "#{elseif 1}",
                "#{list 1..2}",
                "#{set 'a'}",
                "#{get 'a'}",
                "#{tag}",
                "#{verbatim}",
                "#{a 'u', id:1}"
            );
            return depth > 3
                ? leaf
                : Gen.OneOf(leaf, Gen.Select(opening, inner, inner, (tag, body, rest) => $"{tag}{body}#{{/}}{rest}"));
        }
    );

    private static readonly Gen<string> Hostile = Pieces(
        "<",
        ">",
        "&",
        "\"",
        "'",
        "`",
        "\\",
        "/",
        "</script>",
        "<!--",
        "-->",
        "]]>",
        "]",
        "${",
        "\n",
        "\r",
        "\t",
        " ",
        ",",
        ";",
        "=",
        "-",
        "a",
        "é",
        "🍵",
        "\u2028",
        "java",
        "script",
        ":",
        "&amp;",
        "&#58;"
    );

    [Fact]
    public void No_text_makes_the_compiler_throw_or_write_code_that_does_not_parse()
    {
        var accepted = 0;
        Sample(Gen.Select(Gen.OneOf(Soup, WellFormed, Gen.String), Gen.OneOf(TemplateName.Formats)), 6000, input =>
        {
            var (text, format) = input;
            Template[] templates =
            [
                Parse("page", text),
                Parse("main", "#{doLayout /}"),
                Parse("tags/tag", "#{doBody /}"),
            ];
            var generated = TemplateEmitter.Emit(
                templates[0],
                new TemplateIndex([.. templates.Select(Signature.Of)]),
                new LinkIndex([], [], false)
            );
            Assert.All(generated.Diagnostics, diagnostic =>
                Assert.InRange(diagnostic.Span.Line, 1, text.Count('\n') + 1)
            );
            Assert.Empty(CSharpSyntaxTree.ParseText(generated.Code).GetDiagnostics());
            if (generated.Diagnostics.Count == 0)
                accepted++;

            Template Parse(string name, string content) =>
                TemplateParser.Parse(new SourceFile("/" + name, $"app/views/{name}.{format}", content));
        });
        Assert.InRange(accepted, 1000, 5000);
    }

    [Fact]
    public void In_html_any_text_stays_in_its_place_and_reads_back_the_same()
    {
        var render = Compile(
            "html",
            "<p>${a}|<i t='${a}'><script>f(\"${a}\",${a},${a.Json()})</script><b onclick=\"${a}\"><!--${a}--><style>${a}</style>"
        );
        const string Plain = "([^<>\"']*)";
        var shape = new Regex(
            $"""\A<p>{Plain}\|<i t='{Plain}'><script>f\(([^<>&\n\r\u2028]*)\)</script>"""
                + $"""<b onclick="{Plain}"><!--{Plain}--><style>[^<>"';:(]*</style>\z"""
        );
        Sample(Hostile, 3000, text =>
        {
            var parts = shape.Match(render(text, "")).Groups;
            Assert.True(parts[0].Success);
            Assert.Equal([text, text], [WebUtility.HtmlDecode(parts[1].Value), WebUtility.HtmlDecode(parts[2].Value)]);
            Assert.Equal(
                [text, text, text, text],
                JsonSerializer.Deserialize<string[]>($"[{parts[3].Value},{WebUtility.HtmlDecode(parts[4].Value)}]")!
            );
        });
    }

    [Fact]
    public void The_vectorised_html_escaper_agrees_with_the_plain_one()
    {
        // The last two have the low byte of a special character.
        string[] stops =
        [
            "",
            "&",
            "<",
            ">",
            "\"",
            "'",
            "\0",
            "\u007F",
            "\u0080",
            "é",
            "😀",
            "\uD83D",
            "\u013C",
            "\u8026",
        ];
        var random = new Random(1);
        for (var round = 0; round < 3000; round++)
        {
            var pieces = random.GetItems(stops, random.Next(5)).Select(stop => stop + new string('x', random.Next(20)));
            var text =
                new string('a', round % 50 == 0 ? random.Next(4085, 4100) : random.Next(20)) + string.Concat(pieces);
            var (fast, plain) = (new OutputBuffer(), new OutputBuffer());
            HtmlEscaper.Write(ref fast, text);
            Escaper.Html.Write(ref plain, text);
            Assert.Equal(plain.Written, fast.Written);
            fast.Release();
            plain.Release();
        }
    }

    [Fact]
    public void No_two_values_make_a_link_that_runs_code()
    {
        var render = Compile("html", "<a href=\"${a}${b}\"><a href=\"${a}:${b}\">");
        var part = Gen.OneOf("java", "JAVA", "script", "script:", ":", "\t", "\n", " ", "\u0001")
            .Array[0, 3]
            .Select(string.Concat);
        Sample(Gen.Select(part, part), 20_000, pair =>
            Assert.DoesNotMatch(
                @"(?i)""[\x00- ]*javascript:",
                Regex.Replace(render(pair.Item1, pair.Item2), "[\t\n]", "")
            )
        );
    }

    [Fact]
    public void Parsers_of_xml_json_and_csv_read_any_text_back()
    {
        var xml = Compile("xml", "<r a=\"${a}\"><t>${a}</t><c><![CDATA[${a}${b}]]></c><!--${a}--></r>");
        var json = Compile("json", "[\"${a}\",${b}]");
        var csv = Compile("csv", "x${a}${b}x,\"x${b}x\",end");
        Sample(Gen.Select(Hostile, Hostile), 2000, pair =>
        {
            var (a, b) = pair;
            var root = XElement.Parse(xml(a, b), LoadOptions.PreserveWhitespace);
            Assert.Equal(
                [a, a, Regex.Replace(a + b, "\r\n?", "\n")],
                [root.Attribute("a")!.Value, root.Element("t")!.Value, root.Element("c")!.Value]
            );
            Assert.Equal([a, b], JsonSerializer.Deserialize<string[]>(json(a, b))!);

            // This reader drops blank lines, even inside quotes.
            (a, b) = (Regex.Replace(a, "[\r\n]", "$0."), Regex.Replace(b, "[\r\n]", "$0."));
            using var reader = new TextFieldParser(new StringReader(csv(a, b))) { Delimiters = [","] };
            Assert.Equal([$"x{a}{b}x", $"x{b}x", "end"], reader.ReadFields()!);
        });
    }

    private static Gen<string> Pieces(params string[] pieces) => Gen.OneOf(pieces).Array[0, 10].Select(string.Concat);

    // CsCheck's own seed fixes only the first case, so every case is drawn here from one fixed stream.
    private static void Sample<T>(Gen<T> cases, int count, Action<T> check)
    {
        var random = new PCG(1, 2027);
        for (var i = 0; i < count; i++)
        {
            var input = cases.Generate(random, null, out _);
            if (Record.Exception(() => check(input)) is { } failure)
                Assert.Fail($"For {input}: {failure}");
        }
    }

    private static Func<string, string, string> Compile(string format, string template) =>
        new Site { ["page." + format] = "#{params string a, string b /}" + template }.Evaluate<
            Func<string, string, string>
        >("(string a, string b) => Views.Page(a, b).Render()");
}
