/// <summary>The workloads that are one request and one response.</summary>
public sealed class Pages : Controller
{
    public IResult Plain() => Text("Hello, World!");

    public IResult Greeting() => Json(new Greeting("Hello, World!"));

    public IResult Post(long id, string slug, IReadOnlyList<string> tags, int page = 1) =>
        Json(new Post(id, slug, page, tags));

    public IResult Few() => Views.Pages.Rows(Benchmarks.Row.Few);

    public IResult Many() => Views.Pages.Rows(Benchmarks.Row.Many);

    public IResult Thousand() => Views.Pages.Rows(Benchmarks.Row.Many[..1000]);

    public IResult Row(long id) => Json(new Greeting($"Row {id}"));

    public IResult Usage(bool collect) => Json(Benchmarks.Usage.Now(collect));
}
