using System.Text;
using CsCheck;
using Ludo.Compiler;

namespace Ludo.Routing.Tests;

public sealed class RoutesFileTests
{
    private const string Routes = "GET /café Pages.show(name:'5 €')\n# note\nPOST /b/{name} Pages.show\n";
    private const string Pages =
        "public sealed class Pages : Controller { public IResult Show(string name, int n = 0) => Text(name); }";

    private static readonly Gen<string> Pieces = Seeded.Pick(
        "GET ",
        "WS ",
        "* ",
        "-> ",
        "+",
        " ",
        "\t",
        "\n",
        "/",
        "/?",
        "{",
        "}",
        "<",
        ">",
        "(",
        ")",
        "[",
        "]",
        ":",
        "*",
        "$",
        "`",
        "'",
        "\"",
        "\\",
        ",",
        "=",
        "?=",
        ".",
        "#",
        "%",
        "%{",
        "}%",
        "name",
        "n",
        "{name}",
        ":n",
        "Pages.show",
        "{controller}",
        "{action}",
        "Int",
        "Some(",
        "[0-9]+",
        "|",
        "^",
        "staticDir:",
        "module:",
        "404",
        "Assets.at",
        "é",
        "\uD83C",
        "\0"
    );

    private static readonly Gen<string> Paths = Seeded
        .Pick(
            "/",
            "a",
            "b",
            "/a",
            "/?",
            "{name}",
            "{n}",
            ":name",
            "*name",
            "{<[a-z]*>name}",
            "$n<\\d{1,3}>",
            "{<.*>name}",
            "{<(a|b)+>name}",
            "{_}",
            ".*",
            "-",
            ".",
            "é",
            "%2f"
        )
        .Array[0, 5]
        .Select(pieces => "/" + string.Concat(pieces));

    public static TheoryData<string> WaysOfSaving =>
        [
            "bom",
            "utf-16",
            "utf-16be",
            "utf-16 unmarked",
            "windows-1252",
            "crlf",
            "cr",
            "nbsp",
            "tabs",
            "no last newline",
        ];

    [Theory]
    [MemberData(nameof(WaysOfSaving))]
    public void A_routes_file_gives_the_same_code_however_it_was_saved(string way)
    {
        byte[] saved = way switch
        {
            "bom" => [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(Routes.ReplaceLineEndings("\r\n"))],
            "utf-16" => [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Routes)],
            "utf-16be" => [.. Encoding.BigEndianUnicode.Preamble, .. Encoding.BigEndianUnicode.GetBytes(Routes)],
            "utf-16 unmarked" => Encoding.Unicode.GetBytes(Routes),
            "windows-1252" => CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetBytes(Routes),
            "crlf" => Encoding.UTF8.GetBytes(Routes.ReplaceLineEndings("\r\n")),
            "cr" => Encoding.UTF8.GetBytes(Routes.ReplaceLineEndings("\r")),
            "nbsp" => Encoding.UTF8.GetBytes(
                Routes
                    .Replace(" P", "\u00A0P", StringComparison.Ordinal)
                    .Replace("\n", "\u00A0 \n", StringComparison.Ordinal)
            ),
            "tabs" => Encoding.UTF8.GetBytes(Routes.Replace(" /", "\t\t/", StringComparison.Ordinal)),
            _ => Encoding.UTF8.GetBytes(Routes.TrimEnd()),
        };

        Assert.Equal(
            Generated(Encoding.UTF8.GetBytes(Routes)),
            Generated(saved, way == "windows-1252" ? ["LUDO1016"] : [])
        );
    }

    [Fact]
    public void No_text_makes_the_parser_throw_or_point_outside_it() =>
        Pieces
            .Joined(0, 24)
            .Holds(10_000, text =>
            {
                var lines = text.Split('\n');
                foreach (
                    var span in RoutesListing
                        .Read(new SourceFile("routes", "conf/routes", text))
                        .Diagnostics.Select(diagnostic => diagnostic.Span)
                )
                    Assert.InRange(span.Column, 1, lines[span.Line - 1].Length + 1);
            });

    [Fact]
    public void No_routes_give_an_error_inside_generated_code() =>
        Gen.Select(
                Seeded.Pick("GET ", "* ", "POST ", "GET(xml) ", "GET {name}.a.org"),
                Paths,
                Seeded.Pick(
                    " Pages.show",
                    " Pages.show(n ?= 2)",
                    " Pages.show(name:'x', format:'y')",
                    " 404",
                    " staticDir:p",
                    " Assets.at(path=\"/p\", name)",
                    " "
                ),
                Pieces.Joined(0, 1),
                (method, path, target, noise) => method + path + target + noise
            )
            .Array[60]
            .Holds(25, lines => Assert.All(
                    new AppFiles { ["conf/routes"] = string.Join('\n', lines), ["app/Pages.cs"] = Pages }
                        .Compile()
                        .Diagnostics,
                    line => Assert.StartsWith("conf/routes(", line, StringComparison.Ordinal)
                ));

    private static string Generated(byte[] routes, params string[] warnings)
    {
        var files = new AppFiles { ["app/Pages.cs"] = Pages }.With("conf/routes", routes);
        var result = files.CreateDriver().RunGenerators(files.CreateCompilation()).GetRunResult();
        Assert.Equal(warnings, result.Diagnostics.Select(found => found.Id));
        return string.Concat(result.GeneratedTrees.Select(tree => tree.ToString()));
    }
}
