using System.Text;
using System.Text.RegularExpressions;

namespace Ludo.Data.Tests;

/// <summary>Times from a request to the database and back. The manual shows this application.</summary>
public abstract partial class TimeZoneTests(IDatabaseServer? server) : Site(server)
{
    private const string InBerlin = "--application.timeZone=Europe/Berlin";
    private const string FromTokyo = "Cookie: LUDO_TZ=1.Asia/Tokyo";

    private static readonly Lazy<CompiledApp> Agenda = new(() =>
        new AppFiles
        {
            ["conf/routes"] = """
                GET  /meetings       Meetings.index
                POST /meetings       Meetings.create
                GET  /meetings/{id}  Meetings.edit
                POST /meetings/{id}  Meetings.update
                POST /zone           Meetings.chooseZone
                *    /api/{action}   Api.{action}
                """,
            ["app/Usings.cs"] = """
                global using System.ComponentModel.DataAnnotations.Schema;
                global using Microsoft.EntityFrameworkCore;
                """,
            ["app/models/Meeting.cs"] = """
                public sealed class Meeting
                {
                    public long Id { get; set; }
                    public required string Title { get; set; }
                    public DateTime At { get; set; }
                }

                public sealed record MeetingForm(string Title, DateTime At);

                public sealed class AgendaDb(DbContextOptions<AgendaDb> options) : DbContext(options)
                {
                    public DbSet<Meeting> Meetings => Set<Meeting>();
                    public DbSet<Flight> Flights => Set<Flight>();
                }

                public sealed class Flight
                {
                    [NoBinding] public long Id { get; set; }
                    public DateTimeOffset Booked { get; set; }

                    [Column(TypeName = "timestamp without time zone")]
                    public DateTime Departs { get; set; }
                }
                """,
            ["app/controllers/Meetings.cs"] = """
                public sealed class Meetings(AgendaDb db) : Controller
                {
                    public async Task<IResult> Index() => await List(new Form<MeetingForm>());

                    public async Task<IResult> Create(Form<MeetingForm> form)
                    {
                        if (form.HasErrors)
                            return (await List(form)).WithStatus(422);

                        db.Meetings.Add(new Meeting { Title = form.Value.Title, At = form.Value.At });
                        await db.SaveChangesAsync();
                        return Redirect(Routes.Meetings.Index());
                    }

                    public async Task<IResult> Edit(long id)
                    {
                        var meeting = await db.Meetings.SingleAsync(meeting => meeting.Id == id);
                        return await List(Form.Of(new MeetingForm(meeting.Title, meeting.At)));
                    }

                    public async Task<IResult> Update(long id, Form<MeetingForm> form)
                    {
                        (await db.Meetings.SingleAsync(meeting => meeting.Id == id)).At = form.Value.At;
                        await db.SaveChangesAsync();
                        return Ok();
                    }

                    public IResult ChooseZone(string zone) =>
                        ChangeTimeZone(zone) ? Redirect(Routes.Meetings.Index()) : BadRequest("There is no such time zone.");

                    private async Task<View> List(Form<MeetingForm> form) =>
                        Views.Meetings.Index(await db.Meetings.OrderBy(meeting => meeting.At).ToListAsync(), form);
                }
                """,
            ["app/views/Meetings/index.html"] = """
                #{params List<Meeting> meetings, Form<MeetingForm> form /}
                #{list meetings, as:'meeting'}
                  <p>${meeting.Title}: <time datetime="${meeting.At}">${meeting.At.Format('d MMM yyyy, HH:mm')}</time></p>
                #{/list}

                #{form @Meetings.create()}
                  #{field 'title'}<input name="${field.Name}" value="${field.Value}"> ${field.Error}#{/field}
                  #{field 'at'}<input type="datetime-local" name="${field.Name}" value="${field.Value}"> ${field.Error}#{/field}
                  <button>Add</button>
                #{/form}
                """,
            ["app/controllers/Api.cs"] = """
                public sealed class Api(AgendaDb db) : Controller
                {
                    public async Task<IResult> Save(DateTime at)
                    {
                        db.Meetings.Add(new Meeting { Title = "Tea", At = at });
                        return Json(await db.SaveChangesAsync());
                    }

                    public async Task<IResult> Find(DateTime at) =>
                        Json(await db.Meetings.Where(meeting => meeting.At == at).Select(meeting => meeting.At).ToListAsync());

                    public async Task<IResult> Meetings() => Json(await db.Meetings.ToListAsync());

                    public async Task<IResult> Book(Flight flight)
                    {
                        db.Flights.Add(flight);
                        return Json(await db.SaveChangesAsync());
                    }

                    public async Task<IResult> Flights(DateTimeOffset booked, [WallClock] DateTime departs) =>
                        Json(await db.Flights.Where(flight => flight.Booked == booked && flight.Departs == departs).ToListAsync());
                }
                """,
        }.Compile()
    );

    protected override CompiledApp App => Agenda.Value;

    [Fact]
    public async Task With_no_zone_a_bound_time_is_saved_and_found_as_UTC()
    {
        await using var app = await StartWithModel();

        await app.Send("POST", "/api/save?at=2031-04-25T14:30");
        await app.Send("POST", "/api/save?at=2031-04-25T14:30%2B02:00");

        Assert.Equal("""["2031-04-25T14:30:00Z"]""", (await app.Get("/api/find?at=2031-04-25T14:30")).Body);
        Assert.Equal("""["2031-04-25T14:30:00Z"]""", (await app.Get("/api/find?at=2031-04-25T16:30%2B02:00")).Body);
        Assert.Equal("""["2031-04-25T12:30:00Z"]""", (await app.Get("/api/find?at=2031-04-25T14:30%2B02:00")).Body);
    }

    [Fact]
    public async Task A_UTC_time_that_was_saved_is_sent_as_JSON_with_its_Z()
    {
        await using var app = await StartWithModel(InBerlin);

        await app.Send("POST", "/api/save", Json("""{"at":"2031-04-25T14:30:00Z"}"""));

        Assert.Equal("""[{"id":1,"title":"Tea","at":"2031-04-25T14:30:00Z"}]""", (await app.Get("/api/meetings")).Body);
    }

    [Fact]
    public async Task A_time_from_a_form_is_stored_as_UTC_and_shown_in_each_visitors_zone()
    {
        await using var app = await StartWithModel(InBerlin);

        await app.Send("POST", "/meetings", Fields(("title", "Tea"), ("at", "2031-04-25T14:30")));
        var chosen = await app.Send("POST", "/zone?zone=Asia/Tokyo");

        const string Element = """<time datetime="2031-04-25T12:30:00Z">25 Apr 2031""";
        Assert.Contains($"{Element}, 14:30<", (await app.Get("/meetings")).Body, StringComparison.Ordinal);
        Assert.StartsWith("LUDO_TZ=1.Asia/Tokyo;", chosen["Set-Cookie"], StringComparison.Ordinal);
        Assert.Contains($"{Element}, 21:30<", (await app.Get("/meetings", FromTokyo)).Body, StringComparison.Ordinal);
        Assert.Equal("""["2031-04-25T12:30:00Z"]""", (await app.Get("/api/find?at=2031-04-25T21:30", FromTokyo)).Body);
    }

    [Fact]
    public async Task A_row_that_is_edited_and_posted_unchanged_keeps_its_instant()
    {
        // Berlin's clocks show 02:30 for the second time that night.
        const string Instant = "2031-10-26T01:30:00.123456Z";
        await using var app = await StartWithModel(InBerlin);
        await app.Send("POST", $"/api/save?at={Instant}");

        var page = await app.Get("/meetings/1");
        var inputs = Input()
            .Matches(page.Body)
            .Select(input => (input.Groups[1].Value, System.Net.WebUtility.HtmlDecode(input.Groups[2].Value)));
        var saved = await app.Send("POST", "/meetings/1", Fields([.. inputs]));

        Assert.Equal(200, saved.Status);
        Assert.Equal($"[\"{Instant}\"]", (await app.Get($"/api/find?at={Instant}")).Body);
    }

    [Fact]
    public async Task A_wall_clock_column_is_the_same_in_every_zone()
    {
        await using var app = await StartWithModel(InBerlin);

        await app.Send("POST", "/api/book", Fields(("booked", "2031-04-25T14:30"), ("departs", "2031-04-25T14:30")));
        var found = await app.Get("/api/flights?booked=2031-04-25T21:30&departs=2031-04-25T14:30", FromTokyo);

        Assert.Equal("""[{"id":1,"booked":"2031-04-25T12:30:00+00:00","departs":"2031-04-25T14:30:00"}]""", found.Body);
    }

    private static StringContent Json(string body) => new(body, Encoding.UTF8, "application/json");

    private static FormUrlEncodedContent Fields(params (string Name, string Value)[] fields) =>
        new(fields.Select(field => KeyValuePair.Create(field.Name, field.Value)));

    [GeneratedRegex("name=\"([^\"]*)\" value=\"([^\"]*)\"")]
    private static partial Regex Input();

    public sealed class OnSqlite() : TimeZoneTests(null);

    public sealed class OnMySql(MariaDbServer server) : TimeZoneTests(server);

    public sealed class OnPostgres(PostgresServer server) : TimeZoneTests(server);
}
