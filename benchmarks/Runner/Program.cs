using Benchmarks;

(string Name, string Summary, Func<Options, Task> Run)[] scenarios =
[
    (
        "requests",
        "server CPU, allocation and latency per request, beside Kestrel, Minimal APIs and MVC",
        RequestsScenario.Run
    ),
    ("routes", "a request for the last of 1,000 routes, beside the first of 10", RoutesScenario.Run),
    (
        "forms",
        "a protected form post beside MVC, 1,000 against 10,000 fields, and the memory of a 1 GiB upload",
        FormsScenario.Run
    ),
    ("json", "the memory and the time that JSON bodies at the size limit take", JsonScenario.Run),
    (
        "waiting",
        "memory and threads for 10,000 waiting clients, and for a long download, beside Kestrel",
        WaitingScenario.Run
    ),
    ("sockets", "a broadcast to 10,000 WebSockets beside SignalR, and an echo beside Kestrel", SocketsScenario.Run),
    ("reload", "time from a save to the new response, beside dotnet watch", ReloadScenario.Run),
    ("generate", "time of a scaffold, beside ludo check on the same application", GenerateScenario.Run),
    ("data", "twenty rows from a database, beside the same EF Core query in a Minimal API", DataScenario.Run),
    ("writers", "200 writers at once on SQLite, and the delay of a request beside them", WritersScenario.Run),
    ("jobs", "awaited jobs beside Task.Run, and queued jobs beside Hangfire and single inserts", JobsScenario.Run),
    ("ws", "calls to a web service beside a bare HttpClient, and their sockets and memory over time", WSScenario.Run),
    ("start", "time from a program's start to its first response, beside a Minimal API", StartScenario.Run),
    ("cluster", "two shops behind nginx, under load, through restarts and faults", ClusterScenario.Run),
    ("soak", "memory, handles and temporary files over ten minutes of clients that stall or vanish", SoakScenario.Run),
    ("cache", "a hit in memory beside IMemoryCache, and gets on memcached beside the Redis store", CacheScenario.Run),
    ("compile", "time to compile, and to match a route, as an application grows", CompileScenario.Run),
];

if (args.Length == 0 || scenarios.FirstOrDefault(scenario => scenario.Name == args[0]).Run is not { } run)
{
    Console.Error.WriteLine("Usage: benchmarks/run SCENARIO [--quick] [WORKLOAD...]");
    foreach (var scenario in scenarios)
        Console.Error.WriteLine($"  {scenario.Name, -10} {scenario.Summary}");
    return 2;
}

await run(new Options(args.Contains("--quick"), [.. args.Skip(1).Where(argument => argument != "--quick")]));
return 0;
