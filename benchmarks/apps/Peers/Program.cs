using Benchmarks;

// One peer a process, with no log and nothing that it does not use: Peers NAME URL [--KEY=VALUE...].
var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
builder.Configuration.AddCommandLine(args[2..]);
builder.WebHost.UseKestrelCore().UseUrls(args[1]).ConfigureKestrel(kestrel => kestrel.AddServerHeader = false);
var app = args[0] switch
{
    "kestrel" => KestrelPeer.Build(builder),
    "minimal" => MinimalPeer.Build(builder),
    "signalr" => SignalRPeer.Build(builder),
    "mvc" => MvcPeer.Build(builder),
    "mvc-forms" => MvcFormsPeer.Build(builder),
    var name => throw new ArgumentException($"There is no peer '{name}'."),
};
await app.StartAsync();
Console.WriteLine($"Listening on {app.Urls.First()}");
await app.WaitForShutdownAsync();
