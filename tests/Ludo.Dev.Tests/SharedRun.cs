[assembly: AssemblyFixture(typeof(Ludo.Dev.Tests.SharedRun))]

namespace Ludo.Dev.Tests;

/// <summary>One <c>ludo run</c> for the tests of this collection, each of which starts from the same files.</summary>
[CollectionDefinition(nameof(SharedRun))]
public sealed class SharedRun : IAsyncLifetime, IDisposable
{
    public const string Code = "app/controllers/Pages.cs";
    public const string Template = "app/views/Pages/index.html";

    private static readonly Dictionary<string, string> Original = new()
    {
        ["conf/application.conf"] = "greeting=hello",
        ["conf/routes"] =
            "GET / Pages.index\nWS /socket Sockets.wait\nGET /public/ staticDir:public\nGET /items/{id} Pages.item\n* /do/{action} Pages.{action}\n",
        ["public/site.css"] = "h1 { color: rgb(255, 0, 0) }",
        [Template] =
            "#{params string word /}\n<link rel=\"stylesheet\" href=\"@{'/public/site.css'}\">\n<h1>${word.Trim()}</h1>\n",
        [Code] = """
            public sealed class Pages(IConfiguration config) : Controller
            {
                private static readonly string Word = "one";

                public IResult Index() => Views.Pages.Index(Word);
                public IResult Item(string id) => Text($"{id} {Request.Host} {config["greeting"]}");
                public IResult Blank() => Views.Pages.Index(null!);
                public IResult Overflow() => Text($"{Deeper(0)}");

                public async Task<IResult> Fail(string? password)
                {
                    await Task.Yield();
                    throw new InvalidOperationException("no <luck>");
                }

                private static int Deeper(int n) => Deeper(n + 1) + 1;
            }

            public sealed class Sockets : WebSocketController
            {
                public Task Wait() => Delay("1h");
            }
            """,
        ["app/Wiring.cs"] = """
            public sealed class Wiring : Module
            {
                public override IEnumerable<Binding> Bindings(LudoEnvironment environment, IConfiguration config) => [Bind<Diary>().ToSelf().Eagerly()];
            }

            public sealed class Diary
            {
                public Diary(IApplicationLifecycle lifecycle)
                {
                    Note("start");
                    lifecycle.AddStopHook(() => Task.Run(() => Note("stop")));
                }

                private static void Note(string what) => File.AppendAllText("diary.txt", what + " ");
            }
            """,
    };

    public DevRun Run { get; } = new();

    /// <summary>Puts the files back, and waits until that is what runs.</summary>
    public async Task<DevRun> Reset()
    {
        foreach (var (name, text) in Original)
            Run.Files[name] = text;
        if (Run.Client is null)
            await Run.Start();
        Assert.Contains("<h1>one</h1>", (await Run.Get("/")).Body, StringComparison.Ordinal);
        return Run;
    }

    public async ValueTask InitializeAsync() => await Reset();

    public ValueTask DisposeAsync()
    {
        Dispose();
        return default;
    }

    public void Dispose() => Run.Dispose();
}
