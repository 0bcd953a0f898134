using Ludo.Compiler;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Ludo.Templates.Tests;

public sealed class DiagnosticTests
{
    // In each template, ^ marks where the error must point.
    [Theory]
    [InlineData("a\n ^${order.Name <p>it's</p>", "LUDO2001", "End it with }")]
    [InlineData("^*{margin:0}", "LUDO2001", "${'*'}{")]
    [InlineData("^*{ a note }\n<p>lost</p>*{ another }*", "LUDO2001", "End it with }*")]
    [InlineData("^@{{}\n#''}", "LUDO2001", "never closed")]
    [InlineData("^${order\n#{if order.Name == 'a'}x#{/if}}", "LUDO2001", "never closed")]
    [InlineData("${order ^#if A}", "LUDO2004", "Unexpected '#'")]
    [InlineData("%{ ^yield break; }%", "LUDO2004", "return early")]
    [InlineData("%{\n^#line 99\n}%", "LUDO2004", "Remove this one")]
    [InlineData("%{ for (var i = 0 }%^a%{ ) { } }%", "LUDO2004", "middle of a C# statement")]
    [InlineData("%{ switch (1) { }%^a%{ case 1: break; } }%", "LUDO2004", "first case")]
    [InlineData("%{ if (true) { } }%a^%{ else { } }%", "LUDO2004", "continues no statement")]
    [InlineData("%{ switch (1) { ^ca }%a%{ break; } }%", "LUDO2004", "C# statements")]
    [InlineData("^%{ foreach (var n in new[] { 1 }) }%a", "LUDO2004", "opens no block")]
    [InlineData("#{list 1..2}#{set 'a'}%{ ^continue; }%#{/set}#{/list}", "LUDO2004", "run to its end")]
    [InlineData("#{if order ^instanceof Order}a#{/if}", "LUDO2004", "instanceof as is")]
    [InlineData("${^object}", "LUDO2004", "write @object")]
    [InlineData("${^object.Name}", "LUDO2004", "write @object")]
    [InlineData("#{list [order], as:'event'}${^event.Name + event.Id}#{/list}", "LUDO2004", "write @event")]
    [InlineData("#{card order:^class /}", "LUDO2004", "write @class")]
    [InlineData("#{^404 result /}", "LUDO2010", "#{params HttpError error /}")]
    [InlineData("#{^secure.check 'admin'}a#{/secure.check}", "LUDO2010", "Secure module")]
    [InlineData("#{^ui/row /}", "LUDO2010", "Create tags/ui/row.html")]
    [InlineData("#{include ^'x.js' /}", "LUDO2011", "#{script 'x.js' /}")]
    [InlineData("#{list [1], items:^[2]}#{/list}", "LUDO2012", "already given")]
    [InlineData("#{a 'x', ^href:'y' /}", "LUDO2012", "ignores a second one")]
    [InlineData("#{i18n noScriptTag:^order.Id > 1 /}", "LUDO2012", "true or false")]
    [InlineData("#{form 'a'}^#{form 'b'}#{/form}#{/form}", "LUDO2014", "form inside a form")]
    [InlineData("<script>f(`Hi ${^who}`)</script>", "LUDO2046", "write ${'$'}{who}")]
    [InlineData("<p x-text=\"`${Math.round(^item.price)}`\">", "LUDO2046", "write ${'$'}{Math.round(item.price)}")]
    [InlineData("<script>f(`${^ordr}`)</script>", "LUDO2046", "did you mean 'order'?")]
    [InlineData("<script>f(`${a ==^= b}`)</script>", "LUDO2004", "write ${'$'}{")]
    [InlineData("^%{ var a = 1; }", "LUDO2001", "}%")]
    [InlineData("^#{if order}a", "LUDO2002", "Add #{/if}")]
    [InlineData("#{if order}a^#{else}b#{/if}", "LUDO2002", "a tag of its own")]
    [InlineData("#{list [1]}a^#{/lsit}", "LUDO2003", "Did you mean '#{/list}'?")]
    [InlineData("${order.Name ?^: 'a'}", "LUDO2004", "??")]
    [InlineData("${^}", "LUDO2004", "missing")]
    [InlineData("#{card order ^wide:true /}", "LUDO2004", "comma")]
    [InlineData("%{ var a = ^; }%", "LUDO2004", "statements")]
    [InlineData("%{ int F() { return 1; } ^return; }%", "LUDO2004", "return early")]
    [InlineData("^%{ if (true) { }%a", "LUDO2004", "never closed")]
    [InlineData("%{ { }%#{if 1}^%{ } }%#{/if}", "LUDO2004", "not open here")]
    [InlineData("^#{params int other /}", "LUDO2005", "already")]
    [InlineData("#{using ^'System' /}", "LUDO2005", "without quotes")]
    [InlineData("#{^crad order /}", "LUDO2010", "Did you mean 'card'?")]
    [InlineData("#{^zebra /}", "LUDO2010", "Create tags/zebra.html")]
    [InlineData("#{extends ^'mian.html' /}", "LUDO2011", "Did you mean 'main.html'?")]
    [InlineData("#{include ^'note.txt' /}", "LUDO2011", "escaped as txt")]
    [InlineData("#{card order, ^wied:true /}", "LUDO2012", "Did you mean 'wide'?")]
    [InlineData("#{card order, ^true /}", "LUDO2012", "without a name")]
    [InlineData("#{list ^item:[1]}#{/list}", "LUDO2012", "Did you mean 'items'?")]
    [InlineData("#{include ^order.Name /}", "LUDO2012", "in quotes")]
    [InlineData("^#{card wide:true /}", "LUDO2013", "needs 'Order order'")]
    [InlineData("^#{if}a#{/if}", "LUDO2013", "needs an argument")]
    [InlineData("a^#{else}b#{/else}", "LUDO2014", "straight after")]
    [InlineData("^#{card order}a#{/card}", "LUDO2014", "would drop")]
    [InlineData("#{include ^'page.html' /}", "LUDO2015", "page.html -> page.html")]
    [InlineData("#{list [1], as:^'order'}${order_index}#{/list}", "LUDO2016", "already a variable")]
    [InlineData("<a id=^${order.Id} title=\"${1}\">", "LUDO2030", "in quotes")]
    [InlineData("<a id=x^${'a'}>", "LUDO2030", "in quotes")]
    [InlineData("<a ^${order.Name}>", "LUDO2031", "attribute names")]
    [InlineData("<^${order.Name}>", "LUDO2031", "name of an element")]
    [InlineData("<iframe srcdoc=\"^${1}\"></iframe>", "LUDO2031", "srcdoc")]
    [InlineData("<a href=\"javascript:f(^${1})\">", "LUDO2031", "onclick")]
    [InlineData("<script>'\\^${1}'</script>", "LUDO2031", "backslash")]
    [InlineData("<script>^#{card order /}</script>", "LUDO2031", "inside a script")]
    [InlineData("#{if order}<script>#{/if}^${1}</script>", "LUDO2032", "inside a script or in the text")]
    [InlineData("<script>#{list 1..2}^${1}'#{/list}</script>", "LUDO2032", "inside a string")]
    [InlineData("<script>%{ for (;;) { }%^${1}'%{ } }%</script>", "LUDO2032", "inside a string")]
    [InlineData("%{ if (true) { }%<script>%{ } else { }%<p>%{ } }%^${1}</script>", "LUDO2032", "inside a script")]
    [InlineData(
        "%{ switch (1) { case 1: }%<script>%{ break; default: break; } }%^${1}</script>",
        "LUDO2032",
        "inside a script"
    )]
    [InlineData(
        "#{list 1..2}<script>%{ if (_ > 1) break; }%</script>#{/list}^${1}</script>",
        "LUDO2032",
        "inside a script"
    )]
    [InlineData("^#{set 'a'}<a href=\"#{/set}", "LUDO2033", "inside an attribute")]
    [InlineData("<!-- a^\n", "LUDO2033", "inside a comment")]
    [InlineData("<p>\n\t${order.^Nmae}</p>", "CS1061", "Nmae")]
    [InlineData("${'say \"a\" \"b\"' + order.^Nmae}", "CS1061", "Nmae")]
    [InlineData("${request.Path + 'a' +\n  '\"' + ^ordr}", "CS0103", "ordr")]
    [InlineData("#{if order && !order.^Nmae}a#{/if}", "CS1061", "Nmae")]
    [InlineData("#{list items:^ordrs, as:'o'}${o.Name}${o_index}#{if o}#{/if}#{/list}", "CS0103", "ordrs")]
    [InlineData("#{list ^order, as:'o'}${o.Name}#{/list}", "CS0411", "Loop.Over")]
    [InlineData("#{card order, wide:^'yes' /}", "CS1503", "'string' to 'bool'")]
    [InlineData("#{set title:Status.^Piad /}", "CS0117", "Piad")]
    [InlineData("%{\n  var a = 'x\"' + ^b\n}%${a}", "CS0103", "'b'")]
    [InlineData("${1 +\u2028^ordr}", "CS0103", "ordr")]
    [InlineData("#{using ^Shop /}", "CS0246", "Shop")]
    public void An_error_is_one_error_where_it_was_written(string marked, string id, string words)
    {
        var site = new Site
        {
            ["main.html"] = "#{doLayout /}",
            ["note.txt"] = "",
            ["tags/card.html"] = "#{params Order order, bool wide = false /}",
            ["page.html"] = "#{params Order order /}\n" + marked.Replace("^", ""),
        };
        site.Files["app/Caller.cs"] =
            "static class Caller { static View Show() => Views.Page(order: new Order(1, \"a\")); }";
        var before = marked[..marked.IndexOf('^')];
        var error = Assert.Single(site.Diagnostics);
        Assert.StartsWith(
            $"page.html({2 + before.Count('\n')},{before.Length - before.LastIndexOf('\n')}): error {id}: ",
            error
        );
        Assert.Contains(words, error);
    }

    [Theory]
    [InlineData("#{params Order event /}", "Orders/row.html(1,16): error LUDO2004: 'event' is a keyword")]
    [InlineData("#{params Order *order /}", "Orders/row.html(1,17): error LUDO2005")]
    [InlineData("#{params order /}", "Orders/row.html(1,16): error LUDO2005")]
    [InlineData("#{params int a = 1, Order order /}", "Orders/row.html(1,27): error LUDO2005")]
    [InlineData("${ #{params Order order /}", "Orders/row.html(1,1): error LUDO2001")]
    public void Broken_parameters_do_not_break_the_callers(string template, string expected)
    {
        var site = new Site
        {
            ["Orders/row.html"] = template,
            ["page.html"] = "#{render 'Orders/row.html', order:new Order(1, 'a') /}",
        };
        site.Files["app/Caller.cs"] =
            "static class Caller { static View Show() => Views.Orders.Row(new Order(1, \"a\")); }";
        Assert.StartsWith(expected, Assert.Single(site.Diagnostics));
    }

    [Theory]
    [InlineData("order-list.html", "", "orderList.html", "", "orderList.html(1,1): error LUDO2040")]
    [InlineData("Index.html", "", "index.html", "", "index.html(1,1): error LUDO2040")]
    [InlineData("orders.html", "", "Orders/index.html", "", "orders.html(1,1): error LUDO2040")]
    [InlineData("tags/list.html", "", "a.html", "", "tags/list.html(1,1): error LUDO2040")]
    [InlineData("a.html", "#{params int id /}", "a.txt", "#{params long id /}", "a.txt(1,15): error LUDO2041")]
    [InlineData("errors/404.html", "#{params int id /}", "a.html", "", "errors/404.html(1,14): error LUDO2042")]
    [InlineData(
        "Orders/a.html",
        "#{params Ordr order /}${order.Name}",
        "b.html",
        "",
        "Orders/a.html(1,10): error CS0246"
    )]
    [InlineData("a.cshtml", "${", "a.html", "", "a.cshtml(1,1): warning LUDO2043")]
    [InlineData(
        "a.html",
        "#{extends 'b.html' /}",
        "b.html",
        "#{include 'a.html' /}",
        "a.html(1,11): error LUDO2015: These templates never end: a.html -> b"
    )]
    public void Files_that_do_not_fit_together_give_one_message(
        string first,
        string firstText,
        string second,
        string secondText,
        string expected
    ) =>
        Assert.StartsWith(expected, Assert.Single(new Site { [first] = firstText, [second] = secondText }.Diagnostics));

    [Theory]
    [InlineData("", "#{if 1}", "")]
    [InlineData("${", "(", "1}")]
    [InlineData("${", "$\"{", "1}")]
    [InlineData("${", "1+", "1}")]
    [InlineData("", "%{ { }%", "")]
    public void Input_past_a_limit_is_refused(string start, string repeated, string end) =>
        Assert.Contains(
            "error LUDO2006",
            Assert.Single(
                new Site { ["a.html"] = start + string.Concat(Enumerable.Repeat(repeated, 20_000)) + end }.Diagnostics
            )
        );

    [Theory]
    [InlineData("${", "a<", ">", 3000, ".b}")]
    [InlineData("#{params ", "A<", ">", 3000, " b /}")]
    [InlineData("%{ ", "A<", ">", 3000, " b }%")]
    [InlineData("${", "(a=", ")", 30, "}")]
    [InlineData("${", "a?[", "]:b", 30, "}")]
    [InlineData("${", "(a=$\"{", "}\")", 30, "}")]
    public void Code_that_would_overwhelm_the_CSharp_parser_is_refused(
        string start,
        string opening,
        string closing,
        int depth,
        string end
    )
    {
        var code =
            $"{string.Concat(Enumerable.Repeat(opening, depth))}a{string.Concat(Enumerable.Repeat(closing, depth))}";
        Assert.Contains(
            "error LUDO2006: Brackets are nested",
            Assert.Single(new Site { ["a.html"] = start + code + end }.Diagnostics)
        );
    }

    [Fact]
    public void A_parameter_that_cannot_be_kept_has_its_errors_in_the_template()
    {
        var errors = new Site { ["a.html"] = "#{params Span<int> numbers /}" }.Diagnostics;

        Assert.NotEmpty(errors);
        Assert.All(errors, error => Assert.StartsWith("a.html(1,", error));
    }

    [Fact]
    public void A_guess_at_the_encoding_gets_a_warning()
    {
        var site = new Site();
        site.Files.With("app/views/a.html", System.Text.Encoding.Latin1.GetBytes("<p>\r\nCafé</p>"));
        Assert.StartsWith("a.html(2,4): warning LUDO2044: The file is not UTF-8", Assert.Single(site.Diagnostics));
    }

    [Fact]
    public void Input_just_inside_the_limits_compiles()
    {
        var nested =
            string.Concat(Enumerable.Repeat("#{if 1}", 64)) + "a" + string.Concat(Enumerable.Repeat("#{/}", 64));
        var wide = new string('x', 100_000);
        Assert.Equal($"a{wide}4001", Site.Of($"{nested}{wide}${{{string.Concat(Enumerable.Repeat("1+", 4000))}1}}"));
        Assert.Equal(
            "1",
            Site.Of(
                $"#{{if {string.Concat(Enumerable.Repeat("1 < 2 && ", 100))}1}}${{{new string('(', 12)}1{new string(')', 12)}}}#{{/}}"
            )
        );
    }

    [Theory]
    [InlineData("${order.Nmae}", "(1,32)", "Name")]
    [InlineData("${order.Parent?.Totl}", "(1,39)", "Total")]
    [InlineData("${ordr}", "(1,26)", "order")]
    [InlineData("${Status.Piad}", "(1,33)", "Paid")]
    [InlineData("${order.Name.slugfy()}", "(1,37)", "Slugify")]
    [InlineData("#{list [1], as:'n'}${n_indx}#{/}", "(1,45)", "n_index")]
    public async Task A_misspelt_name_gets_a_hint_at_the_position_of_the_error(
        string template,
        string position,
        string name
    )
    {
        var app = new Site { ["a.html"] = "#{params Order order /}" + template }.Files.Compile();
        var hint = Assert.Single(
            await app.Compilation.WithAnalyzers([new NearNameAnalyzer()]).GetAnalyzerDiagnosticsAsync()
        );
        Assert.StartsWith($"app/views/a.html{position}: error CS", Assert.Single(app.Diagnostics));
        Assert.Equal($"app/views/a.html{position}: info LUDO2099: Did you mean '{name}'?", CompiledApp.Describe(hint));
    }

    [Theory]
    [InlineData("Views.Notes.Index()", "Create app/views/Notes/index.html.")]
    [InlineData("Views.Orders.Archive(1).WithStatus(422)", "Create app/views/Orders/archive.html.")]
    [InlineData("Views.Orders.Shw(1)", "Did you mean 'Show'?")]
    [InlineData("Views.Orders.Show(1, 2)", "Its template declares #{params int id /}.")]
    [InlineData("Views.Orders.Help(1)", "Its template takes none: declare them there, as in #{params string name /}.")]
    public async Task A_wrong_call_of_a_view_gets_a_hint_about_its_template(string call, string expected)
    {
        var app = new AppFiles
        {
            ["app/views/Orders/show.html"] = "#{params int id /}",
            ["app/views/Orders/help.html"] = "Help",
            ["app/Pages.cs"] = $"public static class Pages {{ public static object One() => {call}; }}",
        }.Compile();
        var hint = Assert.Single(
            await app.Compilation.WithAnalyzers([new NearNameAnalyzer()]).GetAnalyzerDiagnosticsAsync()
        );
        Assert.Equal(
            $"{Assert.Single(app.Diagnostics).Split(": ")[0]}: info LUDO2099: {expected}",
            CompiledApp.Describe(hint)
        );
    }
}
