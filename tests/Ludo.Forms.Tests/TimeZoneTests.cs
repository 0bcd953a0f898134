using System.Net;
using System.Net.WebSockets;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using CsCheck;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Forms.Tests;

public sealed partial class TimeZoneTests(TimeZoneApp apps) : IClassFixture<TimeZoneApp>
{
    // Version 1 of the cookie, as it is stored in browsers. Never edit it.
    private const string FromNewYork = "Cookie: LUDO_TZ=1.America/New_York";

    // Berlin's clocks then show 02:30 for the second time.
    private static readonly long Repeated = new DateTime(2031, 10, 26, 1, 30, 0).Ticks;

    private static readonly string[] AwkwardZones =
    [
        "Europe/Berlin",
        "Europe/Dublin",
        "America/St_Johns",
        "America/Santiago",
        "Australia/Lord_Howe",
        "Africa/Casablanca",
        "Asia/Manila",
        "Pacific/Apia",
        "Pacific/Kiritimati",
        "Etc/GMT+12",
    ];

    private readonly RunningApp app = apps.InBerlin;

    [Theory]
    [InlineData("2031-04-25T14:30", "2031-04-25T12:30:00")]
    [InlineData("2031-01-25 14:30:15.5", "2031-01-25T13:30:15.5")]
    [InlineData("2031-04-25", "2031-04-24T22:00:00")]
    [InlineData("25/04/2031 14:30", "2031-04-25T12:30:00")]
    [InlineData("2031-04-25T14:30Z", "2031-04-25T14:30:00")]
    [InlineData("2031-03-30T02:30", "2031-03-30T01:30:00")]
    [InlineData("2031-10-26T02:30", "2031-10-26T00:30:00")]
    [InlineData("0001-01-01T00:00", "0001-01-01T00:00:00")]
    [InlineData("9999-12-31T23:59:59.9999999", "9999-12-31T23:59:59.9999999")]
    public async Task A_time_with_no_offset_is_read_in_the_zone_however_it_is_sent(string text, string utc)
    {
        var escaped = Uri.EscapeDataString(text);
        Reply[] replies =
        [
            await app.Get($"/read?at={escaped}&offset={escaped}"),
            await app.Post("/read", $"at={escaped}&offset={escaped}"),
            await app.PostParts("/read", Requests.TextPart("at", text), Requests.TextPart("offset", text)),
            await app.PostJson("/read", $$"""{"at":"{{text}}","offset":"{{text}}"}"""),
        ];

        Assert.All(replies, reply => Assert.Equal($"""["{utc}Z","{utc}+00:00"]""", reply.Body));
        Assert.Equal($"\"{utc}Z\"", (await app.Get($"/at/{escaped}")).Body);
    }

    [Theory]
    [InlineData("/at/2031-04-25T14:30-03:00", "\"2031-04-25T17:30:00Z\"")]
    [InlineData("/pattern/25.04.2031%2014:30", "\"2031-04-25T12:30:00Z\"")]
    [InlineData("/stamped?at=203104251430-03:00", "\"2031-04-25T17:30:00Z\"")]
    [InlineData("/zulu?at=20310425T1430Z", "\"2031-04-25T14:30:00Z\"")]
    [InlineData("/timetable?at=2031-04-25T14:30", "\"2031-04-25T14:30:00\"")]
    [InlineData("/keys?counts[2031-04-25T14:30]=1", "[\"2031-04-25T12:30:00Z\"]")]
    public async Task Only_an_instant_that_names_no_zone_is_converted(string target, string expected) =>
        Assert.Equal(expected, (await app.Get(target)).Body);

    [Fact]
    public async Task A_link_leads_to_its_instant_with_any_zone_or_none()
    {
        foreach (var site in new[] { app, apps.WithNoZone })
        {
            foreach (var cookie in new[] { FromNewYork, "Cookie: other=1" })
            {
                foreach (var link in JsonSerializer.Deserialize<string[]>((await site.Get("/links", cookie)).Body)!)
                    Assert.StartsWith("\"2031-04-25T12:00:00", (await site.Get(link, cookie)).Body);
            }
        }
    }

    [Fact]
    public async Task People_read_an_instant_in_their_zone_and_programs_with_its_offset() =>
        Assert.Equal(
            """
            text 25/04/2031 14:00:00 | 25/04/2031 14:00:00 | 25/04/2031 12:00:00
            format 14:00 +02:00 | 14:00 | 12:00 | 12:00
            others 14:00 | 04/25/2031 14:00:00 | Apr 26, 2001
            message 25/04/2031 14:00 | 25 Apr | 14:00 | 25/04/2031 12:00
            <time datetime="2031-04-25T12:00:00Z"></time><script>at = "2031-04-25T12:00:00Z"</script>
            <input type="datetime-local" value="2031-04-25T14:00:00" data-at="2031-04-25T12:00:00Z">
            """,
            WebUtility.HtmlDecode((await app.Get("/shown")).Body).Trim()
        );

    [Fact]
    public async Task With_no_zone_nothing_is_converted()
    {
        var page = await apps.WithNoZone.Get("/shown");
        var form = await apps.WithNoZone.Get($"/edit?ticks={Repeated}");

        page.Is(200, "text 25/04/2031 12:00:00 | 25/04/2031 09:00:00 | 25/04/2031 12:00:00");
        page.Is(200, "| 09:00 | 12:00 | 12:00");
        Assert.Null(page["Vary"]);
        Assert.DoesNotContain(ShownTimes.FieldName, form.Body, StringComparison.Ordinal);
        Assert.Equal("UTC", (await apps.WithNoZone.Get("/zone")).Body);
    }

    [Theory]
    [InlineData("/local", "08:00")]
    [InlineData("/inAction", "25/04/2031 08:00 | 25 Apr | 08:00 | 08:00")]
    [InlineData("/rendered", "12:00 14:00 08:00 17:30 08:00")]
    [InlineData("/missing", "25/04/2031 08:00:00")]
    [InlineData("/no/route", "25/04/2031 08:00:00")]
    public async Task The_visitors_zone_holds_wherever_there_is_a_request(string path, string expected) =>
        Assert.Equal(expected, (await app.Get(path, FromNewYork, "Accept: text/html")).Body);

    [Fact]
    public void A_message_outside_a_request_is_in_the_applications_zone()
    {
        var messages = app.Host.Services.GetRequiredService<Languages>()["en"];
        var noon = new DateTime(2031, 4, 25, 12, 0, 0, DateTimeKind.Utc);

        Assert.EndsWith("| 14:00 | 14:00", messages["due", noon, noon.Format("HH:mm")]);
    }

    [Fact]
    public async Task A_socket_has_the_zone_of_its_handshake()
    {
        var cancellation = TestContext.Current.CancellationToken;
        using var socket = new ClientWebSocket();
        socket.Options.SetRequestHeader("Cookie", FromNewYork["Cookie: ".Length..]);
        await socket.ConnectAsync(new Uri($"ws://{app.Address.Authority}/socket?at=2031-04-25T08:00"), cancellation);

        var buffer = new byte[200];
        var received = await socket.ReceiveAsync(buffer, cancellation);

        Assert.Equal(
            "America/New_York 2031-04-25T12:00:00.0000000Z 08:00",
            Encoding.UTF8.GetString(buffer, 0, received.Count)
        );
    }

    [Fact]
    public async Task A_zone_that_an_interceptor_sets_holds_for_binding_and_is_not_remembered()
    {
        var reply = await apps.WithNoZone.Get("/profile?at=2031-04-25T08:00");

        Assert.Equal("2031-04-25T12:00:00.0000000Z 08:00", reply.Body);
        Assert.Null(reply["Set-Cookie"]);
    }

    [Fact]
    public async Task ChangeTimeZone_is_remembered_for_a_year()
    {
        var reply = await apps.WithNoZone.Get("/change?zone=America/New_York");

        Assert.Equal("True America/New_York", reply.Body);
        Assert.Equal("LUDO_TZ=1.America/New_York; Path=/; Max-Age=31536000; SameSite=Lax", reply["Set-Cookie"]);
        Assert.Equal(("private", "Cookie"), (reply["Cache-Control"], reply["Vary"]));
        Assert.Equal("America/New_York", (await apps.WithNoZone.Get("/zone", FromNewYork)).Body);
    }

    [Fact]
    public async Task An_action_that_fails_does_not_change_the_zone() =>
        Assert.Null((await app.Get("/change?zone=Asia/Tokyo&fail=true"))["Set-Cookie"]);

    [Theory]
    [InlineData("")]
    [InlineData("Mars/Olympus")]
    [InlineData("Europe")]
    [InlineData("Europe//Paris")]
    [InlineData("Europe/../Asia/Tokyo")]
    [InlineData("localtime")]
    [InlineData("europe/paris")]
    public async Task An_unknown_zone_changes_nothing(string name)
    {
        var reply = await app.Get($"/change?zone={name}");

        Assert.Equal(("False Europe/Berlin", null), (reply.Body, reply["Set-Cookie"]));
        Assert.Equal("Europe/Berlin", (await app.Get("/zone", $"Cookie: LUDO_TZ=1.{name}")).Body);
    }

    [Fact]
    public async Task A_cookie_of_a_later_version_is_ignored() =>
        Assert.Equal("Europe/Berlin", (await app.Get("/zone", "Cookie: LUDO_TZ=2.Asia/Tokyo")).Body);

    [Fact]
    public async Task An_unknown_zone_in_the_conf_stops_the_start()
    {
        var error = await Assert.ThrowsAsync<LudoException>(() =>
            TimeZoneApp.Compiled.Value.Start(new() { Args = ["--application.timeZone=Berlin"] })
        );

        Assert.Matches("application.timeZone.*such as Europe/Berlin", error.Message);
    }

    [Theory]
    [InlineData("/page")]
    [InlineData("/fragment")]
    public async Task What_is_cached_is_cached_for_each_zone(string path)
    {
        var own = await apps.WithNoZone.Get(path, FromNewYork);
        var others = await apps.WithNoZone.Get(path);
        var again = await apps.WithNoZone.Get(path, FromNewYork);

        Assert.StartsWith("08:00", own.Body);
        Assert.StartsWith("12:00", others.Body);
        Assert.Equal((own.Body, "Cookie"), (again.Body, again["Vary"]));
    }

    [Fact]
    public async Task A_page_that_changes_the_zone_is_not_cached()
    {
        await app.Get("/choosing");

        Assert.NotNull((await app.Get("/choosing"))["Set-Cookie"]);
    }

    [Fact]
    public async Task A_response_varies_by_cookie_only_if_it_used_the_zone()
    {
        Assert.Equal("Cookie", (await app.Get("/local"))["Vary"]);
        Assert.Null((await app.Get("/plain"))["Vary"]);
    }

    [Theory]
    [InlineData("Utc", "14:30")]
    [InlineData("Unspecified", "14:30")]
    [InlineData("Local", "05:30")]
    public async Task A_filled_form_shows_an_instant_in_the_zone_and_a_wall_clock_time_as_it_is(
        string kind,
        string expected
    )
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The process cannot move to Tokyo.");
        var fields = FieldsOf(await app.Get($"/edit?ticks={new DateTime(2031, 4, 25, 12, 30, 0).Ticks}&kind={kind}"));

        Assert.Equal($"2031-04-25T{expected}:00", fields["at"]);
        Assert.Equal($"25.04.2031 {expected}", fields["typed"]);
        Assert.Equal("2031-04-25T12:30:00", fields["wall"]);
    }

    [Fact]
    public Task A_filled_form_that_is_posted_unchanged_gives_the_same_instants()
    {
        var anywhere = Gen.Long[0, DateTime.MaxValue.Ticks];
        var nearEnds = Gen.Long[0, 3 * TimeSpan.TicksPerDay]
            .SelectMany(ticks => Seeded.Pick(ticks, DateTime.MaxValue.Ticks - ticks, 0, DateTime.MaxValue.Ticks));
        var nearChange = Gen.Long[Repeated - (2 * TimeSpan.TicksPerHour), Repeated + TimeSpan.TicksPerHour];
        var instants = Gen.Int[0, 2].SelectMany(kind => new[] { anywhere, nearEnds, nearChange }[kind]);
        var zones = Seeded.Pick([.. AwkwardZones, "Europe/Berlin", "Europe/Berlin"]);
        return Gen.Select(instants, zones, zones)
            .Holds(150, async input =>
            {
                var (ticks, shownIn, postedIn) = input;
                var page = await app.Get($"/edit?ticks={ticks}", $"Cookie: LUDO_TZ=1.{shownIn}");

                var saved = await Post("/save", FieldsOf(page), $"{page.Cookies()}; LUDO_TZ=1.{postedIn}");

                Assert.Equal($"[{ticks},{ticks},{ticks},{ticks},{ticks}]", saved.Body);
            });
    }

    [Fact]
    public async Task A_form_that_is_shown_again_keeps_its_instants()
    {
        var first = FieldsOf(await app.Get($"/edit?ticks={Repeated}"));
        var again = FieldsOf(await Post("/again", first));
        var kept = await Post("/keep", again);
        var afterRedirect = FieldsOf(await app.Get("/kept", kept.Cookies()));

        Assert.StartsWith($"[{Repeated},", (await Post("/save", afterRedirect)).Body);
    }

    [Theory]
    [InlineData("2031-10-26T02:45", 15)]
    [InlineData("2031-10-26T01:30", -120)]
    public async Task An_edit_within_a_repeated_hour_stays_in_it(string typed, int minutesLater)
    {
        var fields = FieldsOf(await app.Get($"/edit?ticks={Repeated}"));
        fields["at"] = typed;

        Assert.StartsWith(
            $"[{Repeated + (minutesLater * TimeSpan.TicksPerMinute)},",
            (await Post("/save", fields)).Body
        );
    }

    [Theory]
    [InlineData("at=nonsense&&=%")]
    [InlineData("at=0001-01-01T00:00:00%2B14:00")]
    [InlineData("at=9999-12-31T23:59:59-00:00")]
    public async Task A_hidden_field_that_does_not_fit_is_ignored(string hidden)
    {
        var fields = FieldsOf(await app.Get($"/edit?ticks={Repeated}"));
        fields[ShownTimes.FieldName] = hidden;

        Assert.StartsWith($"[{Repeated - TimeSpan.TicksPerHour},", (await Post("/save", fields)).Body);
    }

    [Fact]
    public async Task A_filled_form_selects_the_option_with_its_instant() =>
        (await app.Get("/choice")).Is(200, "<option value=\"2031-04-25T12:00:00Z\" selected>");

    [Fact]
    public void A_wall_clock_time_is_read_as_the_first_instant_that_shows_it()
    {
        // Each of these years has a change that is unusual in one of the zones.
        foreach (var zone in AwkwardZones.Select(TimeZoneInfo.FindSystemTimeZoneById))
        {
            foreach (var year in new[] { 1844, 1994, 2011, 2031 })
            {
                var start = new DateTimeOffset(year, 1, 1, 0, 0, 0, TimeSpan.Zero);
                for (var instant = start; instant < start.AddDays(367); instant = instant.AddMinutes(59))
                {
                    var shown = TimeZones.InZone(instant, zone).DateTime;
                    var read = TimeZones.FromWallClock(shown, zone);
                    if (read > instant || TimeZones.InZone(read, zone).DateTime != shown)
                        Assert.Fail($"{instant:O} is shown as {shown:s} in {zone.Id}, which is read as {read:O}.");
                }
            }
        }
    }

    [Fact]
    public async Task An_action_may_be_named_TimeZone() => Assert.Equal("own", (await app.Get("/own")).Body);

    [Fact]
    public async Task Only_the_members_that_controllers_gained_may_be_hidden_without_a_warning()
    {
        var files = new AppFiles
        {
            IsLibrary = true,
            ["app/Own.cs"] = """
                public sealed class Own : Controller
                {
                    public string TimeZone = "", Lang = "";
                    public IResult ChangeTimeZone(string name) => Ok();
                }
                """,
        };

        var suppressor = typeof(Compiler.LudoGenerator).Assembly.GetType("Ludo.Compiler.HiddenMemberSuppressor")!;

        var diagnostics = await files
            .CreateCompilation()
            .WithAnalyzers([(DiagnosticAnalyzer)Activator.CreateInstance(suppressor)!])
            .GetAllDiagnosticsAsync(TestContext.Current.CancellationToken);

        Assert.Contains("Own.Lang", Assert.Single(diagnostics, found => found.Id == "CS0108").ToString());
    }

    [Fact]
    public void WallClock_on_another_type_is_an_error()
    {
        var files = new AppFiles
        {
            ["conf/routes"] = "GET / Pages.index",
            ["app/Pages.cs"] =
                "public class Pages : Controller { public IResult Index([WallClock] DateTimeOffset at) => Ok(); }",
        };

        Assert.Contains("[WallClock] means nothing for 'at'", Assert.Single(files.Compile().Diagnostics));
    }

    private static Dictionary<string, string> FieldsOf(Reply page)
    {
        page.Is(200, "<form");
        return Input()
            .Matches(page.Body)
            .ToDictionary(input => input.Groups[1].Value, input => WebUtility.HtmlDecode(input.Groups[2].Value));
    }

    [GeneratedRegex("name=\"([^\"]*)\" value=\"([^\"]*)\"")]
    private static partial Regex Input();

    private Task<Reply> Post(string path, Dictionary<string, string> fields, params string[] headers) =>
        app.Send("POST", path, new FormUrlEncodedContent(fields), headers);
}
