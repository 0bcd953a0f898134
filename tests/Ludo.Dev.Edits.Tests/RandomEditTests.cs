namespace Ludo.Dev.Edits.Tests;

public sealed class RandomEditTests
{
    private static readonly string[] Paths = ["/", "/plain/7", "/extra"];

    // Each file has some versions; null is the file's absence. The first is the one to start from, and the last is
    // usually broken.
    private static readonly Dictionary<string, string?[]> Versions = new()
    {
        ["conf/routes"] =
        [
            "GET / Pages.index\nGET /plain/{id} Pages.plain",
            "GET /extra Pages.plain(id:'1')\nGET / Pages.index\nGET /plain/{<[0-9]+>id} Pages.plain",
            "GET / Pages.index\nGET /other/{id} Pages.plain\nGET /{action} Pages.{action}",
            "GET / Pages.nothing",
        ],
        ["conf/application.conf"] = ["word=a", "word=b", null],
        ["app/views/Pages/index.html"] =
        [
            "#{params string text /}#{extends 'main.html' /}<a href=\"@{plain(3)}\">${text}</a>",
            "#{params string text /}${text.ToUpper()} #{mark /}",
            null,
        ],
        ["app/views/main.html"] = ["[#{doLayout /}]", "(#{doLayout /})"],
        ["app/views/tags/mark.html"] = ["*", "#{params int n = 2 /}${n}", null],
        ["app/Base.cs"] =
        [
            "public abstract class Base : Controller;",
            "public abstract class Base : Controller { [Before(Priority = 1)] public IResult? Stop(int? id) => id == 7 ? Text(\"stopped\") : null; }",
            "public abstract class Base : Controller { public IResult Extra() => Text(\"inherited\"); }",
        ],
        ["app/Pages.cs"] =
        [
            Pages("Base", "long", "Words.First"),
            Pages("Controller", "int", "Words.First + config[\"word\"]"),
            Pages("Base", "long", "string.Concat(new[] { 1, 2 }.Select(n => Words.First + n))"),
            Pages("Base", "long", "Words.First +"),
        ],
        ["app/Words.cs"] =
        [
            "static class Words { public static string First = \"x\"; }",
            "static class Words { public const string First = \"y\"; }",
            null,
        ],
        ["app/renamed/Words.cs"] = [null, null, "static class Words { public static string First => \"z\"; }"],
    };

    [Fact]
    public async Task After_each_of_a_series_of_edits_the_responses_are_those_of_a_clean_build()
    {
        var random = new Random(2026);
        var chosen = Versions.Keys.ToDictionary(name => name, _ => 0);
        using var run = new DevRun();
        run.AddFiller();
        foreach (var name in Versions.Keys)
            Save(run, name, Versions[name][0], random);
        await run.Start();

        var (working, broken) = (0, 0);
        for (var step = 0; step < 40; step++)
        {
            var before = new Dictionary<string, int>(chosen);
            foreach (var name in random.GetItems(Versions.Keys.ToArray(), 2))
                Save(run, name, Versions[name][chosen[name] = random.Next(Versions[name].Length)], random);

            var clean = new AppFiles();
            foreach (var (name, index) in chosen.Where(pair => Versions[pair.Key][pair.Value] is not null))
                clean[name] = Versions[name][index]!;
            if (await Compare(run, clean.Compile()))
            {
                working++;
                continue;
            }

            // A mistake is soon taken back, as in life.
            broken++;
            chosen = before;
            foreach (var (name, index) in chosen)
                Save(run, name, Versions[name][index], random);
        }

        Assert.True(working >= 10 && broken >= 5, $"The series had {working} working and {broken} broken steps.");
    }

    private static string Pages(string parent, string id, string text) =>
        $$"""
            public sealed class Pages(IConfiguration config) : {{parent}}
            {
                public IResult Index() => Views.Pages.Index({{text}});
                public IResult Plain({{id}} id) => Text($"{id.GetType().Name} {config["word"]}");
            }
            """;

    // Half of the saves have an older date, as from a backup.
    private static void Save(DevRun run, string name, string? text, Random random)
    {
        if (text is not null)
            run.Files[name] = text;
        else if (File.Exists(run.Files.PathOf(name)))
            File.Delete(run.Files.PathOf(name));
        if (text is not null && random.Next(2) == 0)
            File.SetLastWriteTimeUtc(run.Files.PathOf(name), DateTime.UnixEpoch.AddDays(random.Next(10_000)));
    }

    private static async Task<bool> Compare(DevRun run, CompiledApp clean)
    {
        if (
            clean.Diagnostics.Where(line => line.Contains(": error ", StringComparison.Ordinal)).ToList()
            is [_, ..] errors
        )
        {
            var reply = await run.Get("/");
            Assert.Equal(500, reply.Status);
            Assert.Contains(errors, error => reply.Body.Contains(error.Split(": ")[0], StringComparison.Ordinal));
            return false;
        }

        await using var expected = await clean.Start();
        foreach (var path in Paths)
        {
            var (wanted, got) = (await expected.Get(path), await run.Get(path));
            Assert.Equal(
                (wanted.Status, wanted.Status == 404 ? "" : wanted.Body),
                (got.Status, got.Status == 404 ? "" : got.Body)
            );
        }

        return true;
    }
}
