using Benchmarks;
using Microsoft.EntityFrameworkCore;

// Minimal APIs with a pooled context and RazorSlices, no log and nothing else: DataPeer --urls=URL --file=PATH.
var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
builder.Configuration.AddCommandLine(args);
builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.AddServerHeader = false);
builder.Services.AddRoutingCore().AddWebEncoders();
builder.Services.AddDbContextPool<RowsDb>(options => options.UseSqlite($"Data Source={builder.Configuration["file"]}"));
var app = builder.Build();
app.MapGet("/rows", async (RowsDb db, long after) =>
    Results.RazorSlice<Benchmarks.Slices.Rows, Row[]>(await db.Twenty(after))
);
app.MapGet("/rows.json", (RowsDb db, long after) => db.Twenty(after));
app.MapGet("/usage", (bool collect = false) => Usage.Now(collect));
await app.StartAsync();
Console.WriteLine($"Listening on {app.Urls.First()}");
await app.WaitForShutdownAsync();
