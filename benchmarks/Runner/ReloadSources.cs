using Ludo.TestKit;

namespace Benchmarks;

/// <summary>
/// An application of controllers that each have a page, and the same four edits to its first one, in either framework.
/// </summary>
internal abstract class ReloadSources(ScratchFolder files)
{
    private int body,
        template,
        parent;

    protected int Routes { get; private set; }

    protected ScratchFolder Files => files;

    public void Write(int size)
    {
        WriteShared(size);
        for (var n = 0; n < size; n++)
        {
            WriteController(n, "Base0", "body0");
            WriteTemplate(n, "template0");
        }
    }

    /// <summary>Makes an edit, and gives the path and the text that show it.</summary>
    public (string Path, string Text) Edit(string kind)
    {
        if (kind == "template")
        {
            WriteTemplate(0, $"template{++template}.");
            return ("/shelf0", $"template{template}.");
        }

        if (kind == "new route")
            Routes++;
        else if (kind == "base class")
            parent = 1 - parent;
        else
            body++;
        WriteController(0, $"Base{parent}", $"body{body}.");
        return kind switch
        {
            "new route" => ($"/new{Routes}", "new"),
            "base class" => ("/shelf0", $"base{parent}"),
            _ => ("/shelf0", $"body{body}."),
        };
    }

    protected static string Bases =>
        """
            public abstract class Base0 : Controller { protected string Name => "base0"; }
            public abstract class Base1 : Controller { protected string Name => "base1"; }
            """;

    protected string NewActions(int n, Func<int, string> action) =>
        string.Concat(Enumerable.Range(1, n == 0 ? Routes : 0).Select(action));

    protected abstract void WriteShared(int size);

    protected abstract void WriteController(int n, string baseClass, string text);

    protected abstract void WriteTemplate(int n, string text);
}

internal sealed class LudoSources(ScratchFolder files) : ReloadSources(files)
{
    private string routes = "";

    protected override void WriteShared(int size)
    {
        routes = string.Concat(
            Enumerable.Range(0, size).Select(n => $"GET /shelf{n} Shelf{n}.index\nGET /shelf{n}/{{id}} Shelf{n}.show\n")
        );
        Files["app/Bases.cs"] = Bases;
        Files["app/views/main.html"] = "<html><body>#{doLayout /}</body></html>";
    }

    protected override void WriteController(int n, string baseClass, string text)
    {
        Files[$"app/controllers/Shelf{n}.cs"] = $$"""
            public sealed class Shelf{{n}} : {{baseClass}}
            {
                public IResult Index() => Views.Shelf{{n}}.Index([Name, "{{text}}"]);
                public IResult Show(string id) => Text(id);
                {{NewActions(n, route => $"public IResult New{route}() => Text(\"new\");\n")}}
            }
            """;
        if (n == 0)
            Files["conf/routes"] = routes + NewActions(0, route => $"GET /new{route} Shelf0.new{route}\n");
    }

    protected override void WriteTemplate(int n, string text) =>
        Files[$"app/views/Shelf{n}/index.html"] =
            "#{params string[] words /}#{extends 'main.html' /}<h1>"
            + text
            + "</h1>#{list items:words, as:'word'}<a href=\"@{show(word)}\">${word}</a>#{/list}";
}

internal sealed class MvcSources(ScratchFolder files) : ReloadSources(files)
{
    protected override void WriteShared(int size)
    {
        Files["App.csproj"] = """
            <Project Sdk="Microsoft.NET.Sdk.Web">
              <PropertyGroup><TargetFramework>net10.0</TargetFramework><Nullable>enable</Nullable><ImplicitUsings>enable</ImplicitUsings></PropertyGroup>
              <ItemGroup><Using Include="Microsoft.AspNetCore.Mvc" /></ItemGroup>
            </Project>
            """;
        Files["Program.cs"] = """
            var builder = WebApplication.CreateBuilder(args);
            builder.Logging.SetMinimumLevel(LogLevel.Warning);
            builder.Services.AddControllersWithViews();
            var app = builder.Build();
            app.MapControllers();
            app.Run();
            """;
        Files["Bases.cs"] = Bases;
        Files["Views/Shared/_Layout.cshtml"] = "<html><body>@RenderBody()</body></html>";
    }

    protected override void WriteController(int n, string baseClass, string text) =>
        Files[
            $"Controllers/Shelf{n}Controller.cs"
        ] = $$"""
            public sealed class Shelf{{n}}Controller : {{baseClass}}
            {
                [HttpGet("/shelf{{n}}")] public IActionResult Index() => View(new[] { Name, "{{text}}" });
                [HttpGet("/shelf{{n}}/{id}")] public IActionResult Show(string id) => Content(id);
                {{NewActions(n, route =>
                $"[HttpGet(\"/new{route}\")] public IActionResult New{route}() => Content(\"new\");\n"
            )}}
            }
            """;

    protected override void WriteTemplate(int n, string text) =>
        Files[$"Views/Shelf{n}/Index.cshtml"] =
            "@model string[]\n@{ Layout = \"_Layout\"; }\n<h1>"
            + text
            + "</h1>\n@foreach (var word in Model) { <a href=\"@Url.Action(\"Show\", new { id = word })\">@word</a> }";
}
