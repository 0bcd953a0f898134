using System.Text;

namespace Ludo.Templates.Tests;

public sealed class SyntaxTests
{
    [Theory]
    [InlineData("${1 + 2} ${'a'} ${\"b\"} ${null} ${true} ${Status.Paid} ${2.50m}", "3 a b  true Paid 2.50")]
    [InlineData("${'}'} ${new[] { 1, 2 }.Length} ${$\"{'x'}}}\"} ${@\"a\"\"}\"} ${1 /* } */}", "} 2 x} a&quot;} 1")]
    [InlineData("${'say \"hi\"'.Length} ${'it\\'s'.Length} ${'a,b'.Split(',')[1]}", "8 4 b")]
    [InlineData("${1 > 0 ? 1 : 'none'} ${(int?)null}${(int?)4}", "1 4")]
    [InlineData("a*{ ${no} #{no} }*\nb", "ab")]
    [InlineData("${'$'}{x} ${'#'}{y} 100% {a} $ # @", "${x} #{y} 100% {a} $ # @")]
    [InlineData("#{if true}\n\na\n#{/if}\nb${1}\nc", "\na\nb1\nc")]
    [InlineData("%{ var n = 2 }%{% n++; %}%{ var s = $\"{n}%\" // it's three }%${s}", "3%")]
    [InlineData("%{ var a = new[] { 1 } }%%{ foreach (var i in a) { }%${i}%{ } }%", "1")]
    [InlineData("%{ if (1 > 2) { }%a%{ } else { }%b%{ } }%", "b")]
    [InlineData("#{using System.Text /}#{using static System.Math /}${new StringBuilder('a')}${Max(1, 2)}", "a2")]
    [InlineData("#{verbatim}${'<b>'}<a x=${1}>#{/verbatim}${'<'}", "<b><a x=1>&lt;")]
    [InlineData("${await Task.Run(() => 7)}", "7")]
    [InlineData("%{ var request = 'mine' }%${request}", "mine")]
    [InlineData("${request?.Path}|${$\"{request?.Path}\"}", "|")]
    public void Delimiters_hold_CSharp(string template, string page) => Assert.Equal(page, Site.Of(template));

    [Theory]
    [InlineData("#{if false}a#{/if} #{elseif 1}b#{/elseif}\n#{else}c#{/else}", "b")]
    [InlineData("#{ifnot true}a#{/}#{else}b#{/}", "b")]
    [InlineData(
        "#{if 0 || 0.0 || 0m || '' || null || new int[0] || new HashSet<int>() || (int?)null || (int?)0 || ''.Raw()}a#{/if}#{else}b#{/else}",
        "b"
    )]
    [InlineData("#{if 'x' && 2 && new[] { 0 } && !(0) && Status.Open && new object()}a#{/if}", "a")]
    [InlineData("%{ object o = 3; }%#{if o is int n && n > 2}${n}#{/if}", "3")]
    [InlineData(
        "%{ Order? o = new Order(1, 'a').Parent; }%#{if o}${o.Name}#{/if}#{if o && o.Id}${o.Name}#{/if}#{if o?.Id}${o.Name}#{/if}.",
        "."
    )]
    [InlineData(
        "#{list items:['a', 'b'], as:'x'}${x_index}${x}${x_parity}${x_isFirst}${x_isLast} #{/list}",
        "1aoddtruefalse 2bevenfalsetrue "
    )]
    [InlineData("#{list new[] { 1, 2, 3 }.Where(n => n > 1)}${_}${_isLast ? '.' : ','}#{/list}", "2,3.")]
    [InlineData("#{list (List<int>?)null}a#{/list}\n#{else}none#{/else}", "none")]
    [InlineData("#{list [1]}a#{/list}#{else}none#{/else}", "a")]
    [InlineData(
        "#{list 1..3}${_}#{/list}|#{list items:0..3-1, as:'i'}${i}#{/list}|#{list (1..0)}x#{/list}",
        "123|012|"
    )]
    [InlineData("#{list items:new Dictionary<string, int> { ['a'] = 1 }, as:'class'}${@class.Key}#{/list}", "a")]
    [InlineData("#{list 1..9}%{ if (_ > 2) break; }%${_}#{/list}", "12")]
    [InlineData("#{if 0}a#{/if}\n<!-- or -->\n#{else}b#{/else}", "b<!-- or -->\n")]
    public void Conditions_and_loops_follow_Play(string template, string page) => Assert.Equal(page, Site.Of(template));

    [Theory]
    [InlineData("*{box-sizing:border-box}body{margin:0}*:focus{outline:0}")]
    [InlineData("*{margin:0}")]
    [InlineData("*{margin:0}*,*::before{padding:0}")]
    [InlineData("@media print{a>*{\n  color: black;\n}}\n* html p{top:0}")]
    [InlineData("p/*{top:0}*/{top:1px}")]
    [InlineData("@keyframes k{0%{top:0%}100%{top:50%}}")]
    public void CSS_that_looks_like_a_delimiter_is_written_as_it_is(string css) =>
        Assert.Equal($"<style>{css}</style>", Site.Of($"<style>{css}</style>*{{ a note }}*"));

    [Fact]
    public void A_comment_of_JavaScript_that_starts_with_a_brace_is_written_as_it_is()
    {
        const string Script = "<script>f(/*{a: 1}*/ 2); /**{@link f} */ g();</script>";

        Assert.Equal(Script, Site.Of(Script + "*{ a note }*"));
    }

    [Fact]
    public void A_style_still_takes_comments_and_values() =>
        Assert.Equal(
            "<style>p{}*{top:1px}</style>",
            Site.Of("<style>*{ note: old }*p{*{color:red;}*}*{ a { top:0 } }**{top:${1}px}</style>")
        );

    [Theory]
    [InlineData(
        """<p %{ if (n > 1) { }% id="a">%{ } else { }% onclick="go('${n}')">%{ } }%""",
        """<p  onclick="go('1')"><p  id="a">"""
    )]
    [InlineData("%{ if (n > 1) { }%<i>%{ } }%\n  %{ else if (n < 0) { }%<u>%{ } }% %{ else { }%<b>%{ } }%", "<b><i>")]
    [InlineData(
        "%{ switch (n) { }%\n  %{ case 0: }%\n  %{ case 1: }%a%{ break; }%\n  "
            + "%{ default: }%b%{ break; }%\n%{ } }%",
        "ab"
    )]
    [InlineData(
        "<p %{ switch (n) { case 1: }%id=\"a\">%{ break; default: }%title=\"${n}\">%{ break; } }%${n}",
        "<p id=\"a\">1<p title=\"2\">2"
    )]
    [InlineData("<a href=\"%{ for (var i = 0; i < n; i++) { }%/${i}%{ } }%\">", "<a href=\"/0\"><a href=\"/0/1\">")]
    [InlineData("%{ try { }%${1 / (n - 1)}%{ } }% %{ catch (DivideByZeroException) { }%-%{ } }%", "-1")]
    [InlineData("%{ void Twice() { }%#{list 1..2}${n}#{/list}%{ } Twice(); }%", "1122")]
    [InlineData("%{ foreach (var c in 'ab'.AsSpan()) { if (n > 1) { }%${c}%{ } } }%", "ab")]
    public void A_statement_may_be_spread_over_scripts(string template, string pages) =>
        Assert.Equal(
            pages,
            new Site { ["page.html"] = "#{params int n /}" + template }.Evaluate<string>(
                "Views.Page(1).Render() + Views.Page(2).Render()"
            )
        );

    [Fact]
    public void What_Play_accepts_in_a_tag_works() =>
        Assert.Equal(
            """row(a)<select name="a" id="a"><option value="1">1</option></select>b||"""
                + """<link href="/public/stylesheets/a.css" rel="preload">""",
            new Site
            {
                Files = { ["conf/routes"] = "GET /public/ staticDir:public", ["public/stylesheets/a.css"] = "" },
                ["tags/ui/row.html"] = "row(#{doBody /})",
                ["tags/404.html"] = "#{params string result /}${result}",
                ["page.html"] =
                    "#{ui/row}a#{/ui/row}#{select name:'a'}#{option value:1 /}#{/select}#{404 'b' /}"
                    + "|${params.class}|#{stylesheet 'a.css', rel:'preload' /}",
            }.Render()
        );

    [Fact]
    public void Views_are_named_after_their_paths()
    {
        var site = new Site
        {
            ["Chat/chat.html"] = "a",
            ["admin/Orders/order-list.html"] = "#{params int page = 1, string sort = 'id' /}${page}${sort}",
            ["admin.html"] = "#{doLayout /}",
            ["Orders/status.html"] = "${Status.Open}",
            ["Orders/toString.html"] = "t",
        };
        const string All =
            "Views.Chat.Chat().Render() + Views.Admin.Orders.OrderList(sort: \"name\").Render() + Views.Orders.Status().Render()";
        Assert.Equal("a1nameOpen", site.Evaluate<string>(All));
    }

    [Fact]
    public void The_main_layout_is_not_taken_for_an_entry_point() =>
        Assert.Empty(
            new AppFiles
            {
                ["Program.cs"] = "Console.Write(Views.Main(tab: 2).Render());",
                ["app/views/main.html"] = "#{params string title = '', int tab = 1 /}${title}${tab}",
            }
                .Compile()
                .Diagnostics
        );

    [Fact]
    public void The_main_layout_may_have_a_parameter_named_field() =>
        Assert.Equal("2", new Site { ["main.html"] = "#{params int field /}${field}" }.Render("Views.Main(2)"));

    [Fact]
    public void Views_exists_without_any_template() =>
        Assert.Equal("Views", new Site().Evaluate<string>("typeof(Views).FullName!"));

    [Fact]
    public void A_template_gives_the_same_page_however_it_was_saved()
    {
        const string Template = "#{params string name /}\n#{if name}\n<p>Café € ${name}</p>\n#{/if}\n";
        var windows = Template.ReplaceLineEndings("\r\n");
        byte[][] files =
        [
            [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(windows)],
            [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(windows)],
            [.. Encoding.BigEndianUnicode.Preamble, .. Encoding.BigEndianUnicode.GetBytes(Template)],
            Encoding.Latin1.GetBytes(windows.Replace('€', '\u0080')),
            Encoding.UTF8.GetBytes(Template.Replace('\n', '\r')),
            Encoding.UTF8.GetBytes(
                Template.Replace("if name", "if\u00A0name").Replace("string name /", "string\u00A0name\t/")
            ),
        ];
        foreach (var file in files)
        {
            var site = new Site();
            site.Files.With("app/views/page.HTML", file);
            Assert.Equal("<p>Café € x</p>\n", site.Render("Views.Page(\"x\")"));
        }
    }
}
