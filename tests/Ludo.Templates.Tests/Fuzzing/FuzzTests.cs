using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;

namespace Ludo.Templates.Tests;

public sealed partial class FuzzTests
{
    // A word that no file has. Wherever it is put in a template, the generated code must have it too.
    private const string Marker = "zqx";

    private static readonly AppFiles Files = FuzzCorpus.App();
    private static readonly Lazy<EditedApp> App = new(() => new EditedApp(Files));

    [Fact]
    public void The_files_that_are_damaged_start_out_valid() => Assert.Empty(Files.Compile().Diagnostics);

    [Fact]
    public Task A_damaged_template_loses_no_text_and_has_its_errors_on_its_own_lines()
    {
        var random = FuzzRun.NewRandom();
        var paths = Files.All.Keys.Where(path => path.StartsWith("app/views/", StringComparison.Ordinal)).ToList();
        var samples = FuzzCorpus.Samples("/app/views/");
        var mutator = new Mutator(
            random,
            FuzzCorpus.TemplateTokens,
            [.. samples, .. paths.Select(path => Files[path])]
        );
        return FuzzRun.Check(300, Next, FindTemplateFault);

        FuzzInput Next()
        {
            var path = mutator.Pick(paths);
            var text = mutator.Mutate(random.Next(10) == 0 ? mutator.Pick(samples) : Files[path]);
            return new FuzzInput(path, random.Next(3) == 0 ? Marked(text, random) : text);
        }
    }

    [Fact]
    public Task A_damaged_routes_file_loses_no_text_and_has_its_errors_on_its_own_lines()
    {
        var random = FuzzRun.NewRandom();
        var lines = Files["conf/routes"].Split('\n');
        var samples = FuzzCorpus.Samples("/conf/routes");
        var mutator = new Mutator(random, FuzzCorpus.RouteTokens, [.. samples, Files["conf/routes"]]);
        var files = new AppFiles { IsLibrary = true };
        foreach (var path in new[] { "app/Orders.cs", "conf/routes", "conf/api.routes" })
            files[path] = Files[path];
        var app = new EditedApp(files);
        return FuzzRun.Check(20, Next, FindFault);

        // The lines of a routes file are read one by one, so one input tries many. A marker needs a file
        // without errors.
        FuzzInput Next()
        {
            if (random.Next(2) == 0)
                return new FuzzInput("conf/routes", Marked(mutator.Mutate(mutator.Pick(lines)), random));
            var chosen = Enumerable.Range(0, 12).Select(_ => mutator.Mutate(mutator.Pick(lines)));
            var text = random.Next(10) == 0 ? mutator.Mutate(mutator.Pick(samples)) : string.Join('\n', chosen);
            return new FuzzInput(random.Next(4) == 0 ? "conf/api.routes" : "conf/routes", text);
        }

        string? FindFault(FuzzInput input)
        {
            var result = app.With(input.Path, input.Text);
            var isDropped = result.Own.Count == 0 && !MayBeUnused().IsMatch(input.Text) && IsDropped(input, result);
            return result.FindFault(input) ?? (isDropped ? "Dropped from a route" : null);
        }
    }

    [Fact]
    public async Task A_damaged_messages_file_is_read_and_each_of_its_messages_is_written()
    {
        var random = FuzzRun.NewRandom();
        List<string> samples = [.. FuzzCorpus.Samples("/conf/messages"), Files["conf/messages"]];
        var lines = samples
            .SelectMany(text => text.Split('\n'))
            .Where(line => line.AsSpan().ContainsAny("{%"))
            .ToList();
        lines.Add("b={0,choice,0#none|1<{1,number,#,##0.0}} {2,date,d MMM yyyy} {2,time,h:mm a} {1:N2}");
        var mutator = new Mutator(random, FuzzCorpus.MessageTokens, samples);
        var app = new EditedApp(
            new AppFiles
            {
                IsLibrary = true,
                ["conf/messages"] = "",
                ["app/views/a.html"] = "&{'a'}",
            }
        );
        using var folder = new ScratchFolder();
        await FuzzRun.Check(100, Next, input =>
            app.With(input.Path, input.Text).FindFault(input) ?? WriteMessages(folder.Root, input)
        );

        FuzzInput Next()
        {
            var chosen = Enumerable.Range(0, 8).Select(_ => mutator.Mutate(mutator.Pick(lines)));
            return new FuzzInput("conf/messages", string.Join('\n', chosen));
        }
    }

    private static string? FindTemplateFault(FuzzInput input)
    {
        var result = App.Value.With(input.Path, input.Text);
        if (result.FindFault(input) is { } fault)
            return fault;

        if (!IsDropped(input, result))
            return null;
        var before = input.Text[..input.Text.IndexOf(Marker, StringComparison.Ordinal)];
        return MayBeInComment(before) ? null : $"Dropped in {input.Path}";
    }

    // The type of an argument is only checked, and any name may stand for a list's. A catch-all may fit no action.
    [GeneratedRegex($@"(#.*|:\s+[\w.]*){Marker}|\{{(action|controller)\}}")]
    private static partial Regex MayBeUnused();

    private static string Marked(string text, Random random) => text.Insert(random.Next(text.Length + 1), Marker);

    private static bool IsDropped(FuzzInput input, EditResult result)
    {
        // A file with a zero among its first two bytes is read as UTF-16.
        if (result.HasErrors || !input.Text.Contains(Marker) || input.Text is ['\0', ..] or [_, '\0', ..])
            return false;
        var tokens = result.Changed.SelectMany(tree => tree.GetRoot().DescendantTokens());
        return !tokens.Any(token => token.Text.Contains(Marker, StringComparison.OrdinalIgnoreCase));
    }

    private static bool MayBeInComment(string before) =>
        IsOpen(before, "*{", "}*") || IsOpen(before, "/*", "*/") || IsOpen(before, "//", "\n");

    private static bool IsOpen(string text, string opening, string closing) =>
        text.LastIndexOf(opening, StringComparison.Ordinal) is >= 0 and var start
        && text.IndexOf(closing, start + opening.Length, StringComparison.Ordinal) < 0;

    private static string? WriteMessages(string folder, FuzzInput input)
    {
        File.WriteAllBytes(Path.Combine(folder, "messages"), System.Text.Encoding.UTF8.GetBytes(input.Text));
        var context = new ConfContext(folder, "test", new ExternalSettings([], new Dictionary<string, string>()));
        try
        {
            var entries = MessagesFile.Read(folder, "messages", context);
            var messages = new Messages("fr", new CultureInfo("fr"), "yyyy-MM-dd", entries, context.Warnings);
            _ = ScriptMessages.For(messages, null);
            foreach (var entry in entries)
            {
                _ = messages.Get(entry.Key, 1, 2.5m, DateTimeOffset.UnixEpoch);
                _ = messages.Get(entry.Key, DateOnly.MinValue, "text", double.NaN);
            }

            return null;
        }
        catch (LudoException refusal)
        {
            // An include that is missing stops the start, at its line.
            return refusal.Message.Contains("messages(") ? null : $"No place: {refusal.Message}";
        }
    }
}
