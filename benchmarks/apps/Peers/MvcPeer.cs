using Microsoft.AspNetCore.Mvc;

namespace Benchmarks;

/// <summary>The workloads on MVC, with Razor views.</summary>
public static class MvcPeer
{
    public static WebApplication Build(WebApplicationBuilder builder)
    {
        builder
            .Services.AddControllersWithViews()
            .AddJsonOptions(json => json.JsonSerializerOptions.TypeInfoResolverChain.Insert(0, BenchmarkJson.Default));
        var app = builder.Build();
        app.MapControllers();
        return app;
    }
}

/// <summary>The workloads that are one request and one response.</summary>
public sealed class PagesController : Controller
{
    [HttpGet("/plaintext")]
    public IActionResult Plain() => Content("Hello, World!");

    [HttpGet("/json")]
    public Greeting Greeting() => new("Hello, World!");

    [HttpGet("/users/{id}/posts/{slug}")]
    public Post Post(long id, string slug, string[] tags, int page = 1) => new(id, slug, page, tags);

    [HttpGet("/page")]
    public IActionResult Few() => View("Rows", Benchmarks.Row.Few);

    [HttpGet("/long")]
    public IActionResult Many() => View("Rows", Benchmarks.Row.Many);

    [HttpGet("/rows/{id}")]
    public Greeting Row(long id) => new($"Row {id}");

    [HttpGet("/usage")]
    public Usage Usage(bool collect) => Benchmarks.Usage.Now(collect);
}
