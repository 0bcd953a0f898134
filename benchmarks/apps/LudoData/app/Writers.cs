/// <summary>The workloads that write to the database, and one that does not use it.</summary>
public sealed class Writers(RowsDb db) : Controller
{
    [Transactional]
    public async Task<IResult> Slow()
    {
        await Plain();
        await Task.Delay(100);
        return Ok();
    }

    public async Task<IResult> Plain()
    {
        db.Add(new Row(0, "Written"));
        await db.SaveChangesAsync();
        return Ok();
    }

    public IResult Blocking()
    {
        db.Add(new Row(0, "Written"));
        db.SaveChanges();
        return Ok();
    }
}

public sealed class Bystander : Controller
{
    public IResult Ping() => Text("pong");
}
