namespace Ludo.Templates.Tests;

public sealed class CompositionTests
{
    private const string Layout = "<title>#{get 'title'}Shop#{/get}</title>[#{doLayout /}]#{get 'side' /}";

    [Theory]
    [InlineData("#{extends 'main.html' /}\n#{set title:'A & B' /}\nx", "<title>A &amp; B</title>[x]")]
    [InlineData("#{extends 'main' /}x#{set 'side'}<b>${'<'}</b>#{/set}", "<title>Shop</title>[x]<b>&lt;</b>")]
    [InlineData(
        "#{extends 'MAIN.html' /}#{if 0}#{set title:'a' /}#{/if}#{else}\n  #{set title:'b' /}\n#{/else}x",
        "<title>b</title>[x]"
    )]
    [InlineData(
        "#{extends 'main.html' /}%{ var n = 0 }%#{list 1..3}${_}%{ n += _ }%#{/list}#{set title:n /}",
        "<title>6</title>[123]"
    )]
    [InlineData("#{extends 'main.html' /}#{set title:'a' /}#{get 'title' /}#{set title:'b' /}", "<title>b</title>[a]")]
    [InlineData("#{extends 'main.html' /}x#{titled /}", "<title>by a tag</title>[xy]")]
    [InlineData("#{extends 'section.html' /}#{set title:'t' /}x", "<title>t!</title>[(x)]")]
    [InlineData("#{if false}#{extends 'main.html' /}#{/if}x", "x")]
    [InlineData("%{ if (1 > 2) { }%#{extends 'main.html' /}%{ } }%x", "x")]
    [InlineData("#{if true}#{extends 'main.html' /}#{/if}x", "<title>Shop</title>[x]")]
    public void A_layout_sees_what_its_page_has_set(string template, string page) =>
        Assert.Equal(
            page,
            new Site
            {
                ["main.html"] = Layout,
                ["section.html"] = "#{extends 'main.html' /}#{set title:get('title') + '!' /}(#{doLayout /})",
                ["tags/titled.html"] = "y#{include 'title.html' /}",
                ["title.html"] = "#{set title:'by a tag' /}",
                ["page.html"] = template,
            }.Render()
        );

    [Fact]
    public void A_layout_and_an_include_take_the_variables_that_they_declare() =>
        Assert.Equal(
            "ada/2/late:1a 2b 9z ",
            new Site
            {
                ["main.html"] =
                    "#{params string user, int tab, string note = '' /}${user}/${tab}/${note}:#{doLayout /}",
                ["Orders/row.html"] = "#{params Order order, int order_index /}${order_index}${order.Name} ",
                ["Orders/index.html"] = """
                #{params string user, Order[] orders /}
                #{extends '../main.html', tab:2 /}
                #{list orders, as:'order'}#{include './row.html' /}#{/list}
                #{render 'Orders/row.html', order:new Order(0, 'z'), order_index:9 /}
                %{ var note = 'late' }%
                """,
            }.Render("Views.Orders.Index(\"ada\", [new(1, \"a\"), new(2, \"b\")])")
        );

    [Theory]
    [InlineData("#{shop.card new Order(1, '<a>') /}", "&lt;a&gt; plain")]
    [InlineData("#{shop.card class:'wide', order:new Order(1, 'a') /}", "a wide")]
    [InlineData(
        "#{list 1..2}#{shop.card new(_, 'a')}<b>${_}${'&'}</b>#{/}#{/}",
        "a plain:<b>1&amp;</b>a plain:<b>2&amp;</b>"
    )]
    [InlineData("#{twice}#{twice}${'<'}#{/twice}#{/twice}", "&lt;&lt;&lt;&lt;")]
    [InlineData("#{count 3 /}", "321")]
    [InlineData("<p title=\"#{twice}\"${'&'}#{/twice}\">", "<p title=\"&quot;&amp;&quot;&amp;\">")]
    [InlineData("<a href=\"#{twice}${'javascript:'}#{/twice}\">", "<a href=\"about:invalid\">")]
    public void A_tag_takes_arguments_and_a_body_and_escapes_each_value_once(string template, string page) =>
        Assert.Equal(
            page,
            new Site
            {
                ["tags/shop/card.html"] =
                    "#{params Order order, string @class = 'plain' /}${order.Name} ${@class}#{if _body}:#{doBody /}#{/if}",
                ["tags/twice.tag"] = "#{doBody as:'content' /}${content}${content}",
                ["tags/count.html"] = "#{params int n /}#{if n}${n}#{count n - 1 /}#{/if}",
                ["page.html"] = template,
            }.Render()
        );

    [Fact]
    public void A_body_that_was_set_is_escaped_anew_for_an_attribute_or_a_script() =>
        Assert.Equal(
            "<meta content=\"&quot;a&quot; &amp; b\"><script>f('\\u0022a\\u0022 \\u0026 b')</script>",
            Site.Of("#{set 't'}\"a\" ${'&'} b#{/set}<meta content=\"#{get 't' /}\"><script>f('#{get 't' /}')</script>")
        );

    [Fact]
    public void Endless_recursion_is_an_exception_that_names_the_tag()
    {
        var site = new Site { ["tags/again.html"] = "#{again /}", ["page.html"] = "#{again /}" };
        Assert.Contains("tags/again.html", Assert.Throws<InvalidOperationException>(() => site.Render()).Message);
    }

    [Fact]
    public void Files_that_differ_only_in_extension_are_one_view()
    {
        var view = new Site
        {
            ["Mails/welcome.txt"] = "#{params string name /}#{sign /}${name}",
            ["Mails/welcome.html"] = "#{params string name, int id /}#{sign /}${name}${id}",
            ["tags/sign.html"] = "<hr>",
            ["tags/sign.txt"] = "--",
        }.Evaluate<View>("Views.Mails.Welcome(\"<a>\", 1)");
        Assert.Equal(["html", "txt"], view.Formats);
        Assert.Equal("<hr>&lt;a&gt;1", view.Render());
        Assert.Equal("--<a>", view.WithFormat("txt").Render());
        Assert.Contains("Mails/welcome.csv", Assert.Throws<ArgumentException>(() => view.WithFormat("csv")).Message);
    }
}
