using System.Globalization;

namespace Ludo.Templates.Tests;

public sealed class EscapingTests
{
    [Theory]
    [InlineData("<p>${v}</p>", "Ελιά 茶 🍵 <2", "<p>Ελιά 茶 🍵 &lt;2</p>")]
    [InlineData("<p title='${v}' id=\"${v}\">", "'\"&", "<p title='&#39;&quot;&amp;' id=\"&#39;&quot;&amp;\">")]
    [InlineData(
        "<title><a href=${v}></TITLE><textarea><script>${v}</textarea>",
        "<",
        "<title><a href=&lt;></TITLE><textarea><script>&lt;</textarea>"
    )]
    [InlineData("<!-- <a href=\"${v}> -->${v}", "a--", "<!-- <a href=\"a- - > -->a--")]
    [InlineData("1 < 2 ${v}<!-->${v}", "-", "1 < 2 -<!-->-")]
    [InlineData("${v.Raw()}${new Markup(v)}${v.escape()}", "<b>", "<b><b>&lt;b&gt;")]
    [InlineData(
        "<option ${v == 'a' ? 'selected' : null} value=\"${v}\"><h${1.Raw()}>",
        "a",
        "<option selected value=\"a\"><h1>"
    )]
    [InlineData(
        "<li#{if v} class=\"on\"#{/if} #{if v}hidden#{/if} id=\"${v}\">",
        "<",
        "<li class=\"on\" hidden id=\"&lt;\">"
    )]
    [InlineData("<a ${v.Length > 0 ? 'href' : 'title'}=\"${v}\">", "javascript:x", "<a href=\"about:invalid\">")]
    public void Markup_is_escaped_for_its_place(string template, string value, string page) =>
        Assert.Equal(page, Render(template, value));

    [Theory]
    [InlineData(
        "f('${v}', \"${v}\")",
        "'\\\n</script>",
        @"f('\u0027\\\n\u003C/script\u003E', ""\u0027\\\n\u003C/script\u003E"")"
    )]
    [InlineData("f(${v}, ${1.5}, ${true}, ${null}, ${double.NaN})", "a+b", "f(\"a+b\", 1.5, true, null, null)")]
    [InlineData(
        "f(`${v} ${'$'}{g({a:${v}})} ${v}`)",
        "`$",
        @"f(`\u0060\u0024 ${g({a:""\u0060\u0024""})} \u0060\u0024`)"
    )]
    [InlineData(
        "/['\"/]/.test(${v}); a / ${v}; b++ / ${v}; return /${v}/",
        ".",
        @"/['""/]/.test("".""); a / "".""; b++ / "".""; return /\u002E/"
    )]
    [InlineData("// it's ${v}\n/* \" */ f(${v})", "\n", "// it's \\u000A\n/* \" */ f(\"\\n\")")]
    [InlineData("f('a\\'${v}', '<${v}>')", "/script", @"f('a\'/script', '<\u002Fscript>')")]
    [InlineData(
        "f(${new { Name = v }.Json()}, '${v.Json()}')",
        "<é",
        @"f({""name"":""\u003Cé""}, '\u0022\u003Cé\u0022')"
    )]
    [InlineData("[#{list 1..2}${v},#{/list}]", "a", "[\"a\",\"a\",]")]
    [InlineData("f('${v.nl2br()}', '${v.escapeJavaScript()}')", "\\", @"f('\\', '\\')")]
    public void A_script_gets_JavaScript_escaping(string code, string value, string expected) =>
        Assert.Equal($"<script>{expected}</script>&lt;", Render($"<script>{code}</script>${{'<'}}", value));

    [Theory]
    [InlineData(
        "<a onClick=\"f('${v}', ${v}, &quot;${v}&quot;)\">",
        "'",
        @"<a onClick=""f('\u0027', &quot;\u0027&quot;, &quot;\u0027&quot;)"">"
    )]
    [InlineData(
        "<a onclick='f(${v.Json()})' data-x=\"${v.Json()}\">",
        "a",
        "<a onclick='f(&quot;a&quot;)' data-x=\"&quot;a&quot;\">"
    )]
    [InlineData(
        "<script type=\"text/template\"><b>${v}</b></script>",
        "<",
        "<script type=\"text/template\"><b>&lt;</b></script>"
    )]
    [InlineData(
        "<p style=\"color:${v}\"><style>a{color:${v}}</style>",
        "a;}<",
        @"<p style=""color:a\3B \7D \3C ""><style>a{color:a\3B \7D \3C }</style>"
    )]
    [InlineData("<p style=\"color:${v};width:${50}%\">", "rgb(1, 2, 3)", "<p style=\"color:rgb(1, 2, 3);width:50%\">")]
    public void Handlers_and_styles_have_their_own_rules(string template, string value, string page) =>
        Assert.Equal(page, Render(template, value));

    [Fact]
    public void The_attributes_of_Alpine_Vue_and_htmx_are_scripts()
    {
        string[] names =
        [
            "x-data",
            "x-init",
            "x-show",
            "x-text",
            "x-for",
            "x-bind:class",
            ":class",
            "x-intersect.once",
            "v-if",
            "v-tip",
            "v-bind:title.prop",
            "#row",
            "hx-vals",
            "hx-headers:inherited",
            "data-hx-vals",
            "data-hx-on-click",
        ];
        string Element(string text, string whole) =>
            $"<p{string.Concat(names.Select(name => $" {name}=\"f('{text}', {whole})\""))}>";

        Assert.Equal(Element(@"O\u0027Neil", @"&quot;O\u0027Neil&quot;"), Render(Element("${v}", "${v}"), "O'Neil"));
    }

    [Theory]
    [InlineData(
        "x-ref=\"${v}\" x-transition:enter=\"${v}\" hx-target=\"${v}\"",
        "a'",
        "x-ref=\"a&#39;\" x-transition:enter=\"a&#39;\" hx-target=\"a&#39;\""
    )]
    [InlineData("hx-trigger=\"${v}[a[0]=='${v}'] from:${v}\"", "'", @"hx-trigger=""&#39;[a[0]=='\u0027'] from:&#39;""")]
    [InlineData(
        "hx-vals='${v}' x-data='${new { A = 1 }.Json()}'",
        "{\"b\":[2]}",
        "hx-vals='{&quot;b&quot;:[2]}' x-data='{&quot;a&quot;:1}'"
    )]
    [InlineData(
        "x-data='${v}' x-model='${v}' :a='b.${v}'",
        "f()",
        "x-data='&quot;f()&quot;' x-model='&quot;f()&quot;' :a='b.&quot;f()&quot;'"
    )]
    [InlineData("x-data='${v}'", "{},f()", @"x-data='&quot;\u007B\u007D,f()&quot;'")]
    [InlineData(
        "x-model='${v}' x-show='form.${v} || is_${v}'",
        "a[0].b",
        "x-model='a[0].b' x-show='form.a[0].b || is_a[0].b'"
    )]
    [InlineData(":a=\"[#{list 1..2}${v}${_isLast ? '' : ','}#{/}]\"", "a", ":a=\"[&quot;a&quot;,&quot;a&quot;]\"")]
    [InlineData("x-init=\"${v.Escape().Raw()}\"", "f(\"a\")", "x-init=\"f(&quot;a&quot;)\"")]
    public void A_library_attribute_takes_code_from_a_value_only_where_that_calls_nothing(
        string attributes,
        string value,
        string expected
    ) => Assert.Equal($"<p {expected}>", Render($"<p {attributes}>", value));

    [Fact]
    public void A_template_literal_takes_every_kind_of_CSharp_variable() =>
        Assert.Equal(
            "<script>`a 1 2 v 3`</script>",
            Render(
                "%{ int one() => 1; }%<script>`${v} ${one()} ${new[] { 1 }.Sum(n => n + 1)} ${nameof(v)} "
                    + "#{list 3..3, as:'i'}${i}#{/}`</script>",
                "a"
            )
        );

    [Theory]
    [InlineData("${v}", " \u0001JaVa\tScript:alert(1)", "about:invalid")]
    [InlineData("${v}", "data:text/html,x", "about:invalid")]
    [InlineData("${v}", "data:image/png;base64,AA", "data:image/png;base64,AA")]
    [InlineData("${v}", "https://example.org/?a=1&b", "https://example.org/?a=1&amp;b")]
    [InlineData("${'java'}${v}", "script:x", "javaabout:invalid")]
    [InlineData("${v}://host", "javascript", "javascriptabout:invalid//host")]
    [InlineData("${v}://host", "https", "https://host")]
    [InlineData("#{if false}/#{/if}${v}", "vbscript:x", "about:invalid")]
    [InlineData("${v.Escape()}", "javascript:x", "about:invalid")]
    [InlineData("/find/${v}", "javascript:x", "/find/javascript:x")]
    [InlineData("${v.Raw()}", "javascript:x", "javascript:x")]
    public void A_scheme_that_runs_code_is_neutralised(string url, string value, string expected) =>
        Assert.Equal($"<a HREF = \"{expected}\">", Render($"<a HREF = \"{url}\">", value));

    [Theory]
    [InlineData("txt", "<a href=${v}>", "<&>", "<a href=<&>>")]
    [InlineData(
        "xml",
        "<?xml version=\"1.0\"?><script on='${v}'>${v}</script>",
        "'\n\0",
        "<?xml version=\"1.0\"?><script on='&apos;&#10;\uFFFD'>&apos;\n\uFFFD</script>"
    )]
    [InlineData(
        "json",
        "{\"a\":\"${v}\",\"b\":${v},\"c\":${new[] { 1 }.Json()}}",
        "\"<",
        "{\"a\":\"\\\"<\",\"b\":\"\\\"<\",\"c\":[1]}"
    )]
    [InlineData("csv", "${v},\"${v}\",${v} x,${-1},${(-1.5).Format('0.00')}\n", "=a", "'=a,\"'=a\",'=a x,-1,-1.50\n")]
    [InlineData("csv", "no. ${v} ${v};${1}\n${v}", "a,\"", "\"no. a,\"\" a,\"\"\";1\n\"a,\"\"\"")]
    [InlineData("csv", "#{list 1..2}${v}#{ifnot _isLast},#{/}#{/}\n\n", ",", "\",\",\",\"\n")]
    public void Other_formats_have_their_own_rules(string format, string template, string value, string page) =>
        Assert.Equal(page, Render(template, value, format));

    [Fact]
    public void The_culture_of_the_machine_changes_nothing()
    {
        var before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo("tr-TR");
        try
        {
            var site = new Site
            {
                ["Items/index.html"] = "${-2.75m} ${1234.5.format('N1')} <SCRIPT>${'i'.capFirst()}</SCRIPT>",
            };
            Assert.Equal("-2.75 1,234.5 <SCRIPT>\"I\"</SCRIPT>", site.Render("Views.Items.Index()"));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    private static string Render(string template, string value, string format = "html") =>
        new Site { ["page." + format] = "#{params string v /}" + template }
            .Evaluate<Func<string, View>>("(Func<string, View>)Views.Page")(value)
            .Render();
}
