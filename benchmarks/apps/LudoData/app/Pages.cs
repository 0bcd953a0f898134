/// <summary>The workloads that read the database.</summary>
public sealed class Pages(RowsDb db) : Controller
{
    public async Task<IResult> Rows(long after) => Views.Pages.Rows(await db.Twenty(after));

    public async Task<IResult> Data(long after) => Json(await db.Twenty(after));

    public IResult Usage(bool collect) => Json(Benchmarks.Usage.Now(collect));
}
