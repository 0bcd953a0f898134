/// <summary>Each action calls a URL <c>count</c> times, so many at once, and reads every answer as text.</summary>
public sealed class Calls(IWS ws) : Controller
{
    private const string Search = "green tea";

    private static readonly HttpClient Client = new(new SocketsHttpHandler { UseProxy = false });

    public Task<IResult> Bare(string url, int count, int atOnce) => Repeat(count, atOnce, async () =>
        {
            using var reply = await Client.GetAsync($"{url}?q={Uri.EscapeDataString(Search)}");
            return await reply.EnsureSuccessStatusCode().Content.ReadAsStringAsync();
        });

    public Task<IResult> Ludo(string url, int count, int atOnce) => Repeat(count, atOnce, async () =>
        {
            using var reply = await ws.Url(url + "?q=%s", Search).Get();
            return await reply.EnsureSuccess().ReadString();
        });

    public IResult Usage(bool collect) => Json(Benchmarks.Usage.Now(collect));

    private static async Task<IResult> Repeat(int count, int atOnce, Func<Task<string>> call)
    {
        await Task.WhenAll(
            Enumerable
                .Range(0, atOnce)
                .Select(async _ =>
                {
                    for (var turn = 0; turn < count / atOnce; turn++)
                        await call();
                })
        );
        return NoContent();
    }
}
