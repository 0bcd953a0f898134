namespace Ludo.Templates.Tests;

/// <summary>The valid files that the fuzzer starts from, and the pieces of syntax that it inserts.</summary>
internal static class FuzzCorpus
{
    public static readonly string[] TemplateTokens =
    [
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
        "/}",
        "#{/}",
        "{",
        "'",
        "\"",
        "''",
        "\\",
        "$\"",
        "$\"{",
        "@",
        "@@",
        "@\"",
        "\"\"\"",
        "$$\"\"\"",
        "(",
        ")",
        "[",
        "]",
        "<",
        ">",
        ",",
        ":",
        ".",
        "..",
        "?",
        "?.",
        "!",
        ";",
        "=",
        "=>",
        "//",
        "/*",
        "*/",
        "#",
        "\n#",
        "\n#if A\n",
        "\n#line 99\n",
        "\n",
        " ",
        "`",
        "1",
        "new",
        "class",
        "object",
        "default",
        "null",
        "this",
        "var",
        "void",
        "ref ",
        "out ",
        "await ",
        "static ",
        "params",
        "params.",
        "request",
        "session.",
        "_body",
        "get",
        "field",
        "order",
        "__page",
        "arg:",
        "as:",
        "items:",
        "name:",
        "form:",
        "confirm:",
        "a:1, ",
        "#{else}",
        "#{if 1}",
        "#{list 1..2}",
        "#{set 'a'}",
        "#{box}",
        "#{form}",
        "#{doBody /}",
        "#{extends 'main.html' /}",
        "#{params int a /}",
        "#{using A = int /}",
        "%{ { }%",
        "%{ } }%",
        "%{ else { }%",
        "%{ case 1: }%",
        "%{ break; }%",
        "%{ yield break; }%",
        "%{ lock (order) { }%",
        "%{ goto a; }%",
        "%{ void F() { }%",
        "Span<int>",
        "<script>",
        "</script>",
        "<style>",
        "<!--",
        "-->",
        " x-data=\"",
        " href=\"",
    ];

    public static readonly string[] RouteTokens =
    [
        "GET ",
        "POST ",
        "WS ",
        "* ",
        "-> ",
        "+",
        " ",
        "\n",
        "/",
        "/?",
        "//",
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
        "%2F",
        "%{",
        "}%",
        "id",
        "name",
        "page",
        "format",
        "file",
        "class",
        "_",
        "__url",
        "{id}",
        "{name}",
        "{_}",
        ":id",
        "*name",
        ".*",
        "{<.*>name}",
        "{<(a+)+>name}",
        "{controller}",
        "{action}",
        "Int",
        "Long",
        "Option[",
        "List(",
        "Some(",
        "null",
        "None",
        "true",
        "-1",
        "1e99",
        "99999999999",
        "{2,1}",
        "\\p{Alpha}",
        "|",
        "^",
        "staticDir:",
        "staticFile:",
        "module:",
        "404",
        "..",
        "Assets.at",
        "Orders",
        "Orders.show",
        "(xml)",
        "a.example.org",
    ];

    public static readonly string[] MessageTokens =
    [
        "{",
        "}",
        "{0",
        "{0}",
        "{1,",
        "{999}",
        ",",
        ":",
        "plural,",
        "choice,",
        "number,",
        "date,",
        "time,",
        "other{",
        "one{",
        "=0{",
        "0#",
        "1<",
        "|",
        "#",
        "%",
        "%s",
        "%2$d",
        "%,.2f",
        "%09d",
        "'",
        "''",
        "\\",
        "\\u",
        "\\\n",
        "\n",
        "=",
        "&{",
        "&{a}",
        "@include.a=",
        "E",
        "0.0",
        ";",
        "yyyy",
        "z",
        "X",
        "¤",
        "\"",
        "<a href=\"",
    ];

    private const string Controllers = """
        public sealed record Order(int Id, string Name, decimal Total = 0, Order? Parent = null);
        public enum Size { Small, Large }
        public sealed class Orders : Controller
        {
            public IResult Index(int page = 1, string? name = null, string? format = null) => Ok();
            public IResult New() => Ok();
            public IResult Show(int id) => Ok();
            public IResult Find(string name, List<int> ids, Size size = Size.Small, bool @class = false) => Ok();
            public IResult Day(DateOnly? day, decimal weight = 1, Guid id = default) => Ok();
            public IResult Create(Form<Order> form) => Ok();
            public IResult Update(int id, Form<Order> form, Upload? file) => Ok();
            public IResult Delete(long id) => Ok();
        }
        """;

    private const string Routes = """
        # Orders
        GET     /                          Orders.index
        GET(xml) /feed.{format}            Orders.index(page:2)
        GET     /orders/new/?              Orders.new
        GET     /orders/{<[0-9]+>id}       Orders.show
        + nocsrf
        POST    /orders                    Orders.create
        PUT     /orders/:id                controllers.Orders.update(id: Int)
        DELETE  /orders/$id<\d{1,9}>       Orders.delete(id: Long)
        GET     /find/*name                Orders.find(name, ids: List[Int] ?= List(1, 2), size = "Large")
        GET     {name}.example.org/find    Orders.find(class:true)
        GET     /day/{day}                 Orders.day(weight ?= 2.5)
        GET     /favicon.ico               404
        GET     /site.css                  staticFile:public/stylesheets/site.css
        GET     /public/                   staticDir:public
        ->      /api                       api.Routes
        *       /do/{controller}/{action}  {controller}.{action}
        """;

    private const string Page = "#{params Order order, List<Order> orders, string? note = 'a' /}\n";

    private static readonly Dictionary<string, string> Templates = new()
    {
        ["main.html"] = """
            #{params int tab = 1 /}
            <title>#{get 'title'}Shop#{/get}</title>#{stylesheet 'site.css', media:'print' /}
            #{script 'app.js', defer:true /}#{doLayout /}${get('side')}
            """,
        ["tags/box.html"] = """
            #{params string title = '', bool wide = false /}
            <div class="${wide ? 'wide' : ''}">${title}#{if _body}#{doBody as:'inner' /}${inner}#{/if}</div>
            """,
        ["Orders/row.html"] = "#{params Order order /}\n<td>${order.Name.capFirst()}</td>",
        ["Orders/layout.html"] =
            Page
            + """
                #{extends 'main.html', tab:2 /}
                #{set title:order.Name /}
                *{ a note }*
                #{box 'a', wide:true}
                  #{include './row.html' /}#{render 'Orders/row.html', order:orders[0] /}
                #{/box}
                #{set 'side'}<b>&{'count', orders.Count}</b>#{/set}
                """,
        ["Orders/branches.html"] =
            Page
            + """
                #{using System.Text /}
                #{list items:orders, as:'each'}
                  #{if each.Total > 1 && !note}${each_index}#{/if}
                  #{elseif each.Parent?.Id}${$"{each.Total:#,##0} {'a'}"}#{/elseif}
                  #{else}${new StringBuilder(@"a")}#{/else}
                #{/list}
                #{else}#{verbatim}${note}#{/verbatim}#{/else}
                """,
        ["Orders/scripts.html"] =
            Page
            + """
                %{ var total = 0m; // so far
                   foreach (var each in orders) { }%
                  %{ if (each.Id > 1) { }%<i>${each.Name}</i>%{ } else { continue; } }%
                %{ total += each.Total; } }%
                %{ switch (order.Id) { case 1: }%one%{ break; default: }%${total}%{ break; } }%
                """,
        ["Orders/links.html"] =
            Page
            + """
                <a href="@{show(order.Id)}" title="@@{Orders.index().addRef('top')}">${params.q}${flash.done}</a>
                #{a @delete(order.Id), class:'x', onclick:'go()'}Delete#{/a}
                #{cache 'menu' + note, for:'5mn'}<img src="@{'/public/javascripts/app.js'}">#{/cache}
                #{i18n keys:['count'], nonce:note /}
                <script>const url = #{jsAction @show(':id') /}, r = #{jsRoute @find(':n', [1]) /};</script>
                """,
        ["Orders/choices.html"] =
            Page
            + """
                #{form note is null ? @create() : @Orders.update(order.Id)}
                  #{a @delete(1), confirm:'Sure?'}@{order.Id > 1 ? show(1) : Orders.new()}#{/a}${params.class}
                #{/form}
                #{if order.Id}${order.Id > 2 ? @@new().addRef('a') : ''}#{/if} <!-- or --> #{else}-#{/else}
                <style>*{margin:0}*:focus{top:0}@keyframes k{0%{top:0%}}</style>
                <p hx-trigger="click[a == '${note}']" x-model="a.${note}" hx-vals='${note}'>
                """,
        ["Orders/statements.html"] =
            Page
            + """
                <p %{ switch (order.Id) { }%
                   %{ case 1: }% id="a">%{ break; }%
                   %{ default: }% title="${note}">%{ break; } }%
                %{ try { }%${order.Name}%{ } }% %{ catch (Exception) { }%-%{ } }%
                %{ do { }%#{list orders}%{ if (_.Id > 1) break; }%${_.Id}#{/list}%{ } while (false); }%
                """,
        ["Orders/form.html"] = """
            #{params Form<Order> form, Order[] orders /}
            #{form @update(1), id:'f'}
              #{field 'name'}<input name="${field.name}" value="${field.value}">#{/field}
              #{ifError 'name'}#{error 'name', field:'count' /}#{/ifError}
              #{errors}<li class="#{errorClass 'id' /}">${error}</li>#{/errors}
              #{select 'id', items:orders, labelProperty:'Name'}#{option 0}None#{/option}#{/select}
              #{input 'parent.id', items:orders, class:'x', onclick:'go()', readonly:orders.Length > 1 /}#{inputs /}
              #{errorSummary /}#{sortHeader 'name'}Name#{/sortHeader}
            #{/form}
            """,
        ["Orders/places.html"] =
            Page
            + """
                <style>p { color: ${note} }</style><!-- ${note} -->
                <p ${order.Id > 1 ? 'hidden' : ''} onclick="go('${note}', ${order.Json()})" x-data="{ a: '${note}' }">
                <script>f(`${note} ${'$'}{a}`, /${note}/, [#{list 1..3}${_},#{/}])</script>
                """,
        ["Orders/export.csv"] = Page + "#{list orders}${_.Name},\"${_.Total}\";a ${note}\n#{/list}",
        ["Orders/export.json"] = Page + "{\"name\": \"${note}\", \"order\": ${order.Json()}}",
        ["Orders/feed.xml"] = Page + "<a b=\"${note}\"><![CDATA[${note}]]>${order.Total.format('0.0')}</a>",
        ["errors/404.html"] = "#{params HttpError error /}\n${error.Title}",
    };

    /// <summary>An application that uses every tag, delimiter and form of route.</summary>
    public static AppFiles App()
    {
        var files = new AppFiles
        {
            IsLibrary = true,
            ["app/Orders.cs"] = Controllers,
            ["conf/routes"] = Routes,
            ["conf/api.routes"] = "GET / Orders.index(format:'json')\nGET /orders/:id.json Orders.show(id)",
            ["conf/messages"] = "count={0,plural,=0{none} one{# order} other{# orders}}\na=%s &{count}",
            ["public/stylesheets/site.css"] = "",
            ["public/javascripts/app.js"] = "",
        };
        foreach (var (name, text) in Templates)
            files["app/views/" + name] = text;
        return files;
    }

    /// <summary>The texts of the samples' files whose path has a part.</summary>
    public static List<string> Samples(string part) =>
        [.. Repository.Files("samples", "*").Where(path => path.Contains(part)).Select(Repository.Read)];
}
