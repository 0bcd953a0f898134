namespace Benchmarks;

/// <summary>The workloads on Minimal APIs, with RazorSlices for the pages.</summary>
public static class MinimalPeer
{
    public static WebApplication Build(WebApplicationBuilder builder)
    {
        builder.Services.AddRoutingCore().AddWebEncoders();
        builder.Services.ConfigureHttpJsonOptions(json =>
            json.SerializerOptions.TypeInfoResolverChain.Insert(0, BenchmarkJson.Default)
        );
        var app = builder.Build();
        app.MapGet("/plaintext", () => "Hello, World!");
        app.MapGet("/json", () => new Greeting("Hello, World!"));
        app.MapGet("/users/{id}/posts/{slug}", (long id, string slug, string[] tags, int page = 1) =>
            new Post(id, slug, page, tags)
        );
        app.MapGet("/page", () => Results.RazorSlice<Slices.Rows, Row[]>(Row.Few));
        app.MapGet("/long", () => Results.RazorSlice<Slices.Rows, Row[]>(Row.Many));
        app.MapGet("/usage", (bool collect = false) => Usage.Now(collect));
        return app;
    }
}
