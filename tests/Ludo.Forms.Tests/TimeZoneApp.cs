namespace Ludo.Forms.Tests;

/// <summary>One application that reads and shows times in every way, started with a zone and with none.</summary>
public sealed class TimeZoneApp : IAsyncLifetime
{
    internal static readonly Lazy<CompiledApp> Compiled = new(() =>
        new AppFiles
        {
            ["conf/application.conf"] = "date.format=dd/MM/yyyy",
            ["conf/routes"] = """
                GET /at/{at}        Times.captured
                GET /pattern/{at}   Times.pattern
                WS  /socket         Sockets.tell
                GET /profile        Profiles.show
                GET /own            Own.timeZone
                *   /{action}       Times.{action}
                """,
            ["conf/messages"] = "due={0} | {0,date,d MMM} | {0,time,HH:mm} | {1}",
            ["app/views/errors/404.html"] = "${Times.Noon}",
            ["app/views/time.html"] = "#{params DateTime at /}${at.Format('HH:mm')}",
            ["app/views/fragment.html"] =
                "#{params int run /}#{cache 'part'}${Times.Noon.Format('HH:mm')} ${run}#{/cache}",
            ["app/views/shown.html"] = """
                #{params DateTime at, DateTimeOffset offset, DateTime wall /}
                text ${at} | ${offset} | ${wall}
                format ${at.Format('HH:mm zzz')} | ${offset.Format('HH:mm', 'de')} | ${wall.Format('HH:mm')} | ${at.Format('HH:mm', zone:'UTC')}
                others ${offset.ToUnixTimeMilliseconds().AsDate('HH:mm')} | ${new[] { at }.Join(',')} | ${at.AddYears(-30).AddHours(11).Since(true)}
                message &{'due', at, wall}
                <time datetime="${at}"></time><script>at = ${at}</script>
                <input type="datetime-local" value="${at}" data-at="${at}">
                """,
            ["app/views/edit.html"] = """
                #{params Form<Visit> form /}
                #{form @Times.save()}
                  #{list new[] { "at", "offset", "typed", "wall", "stops[0]", "joined" }, as:'name'}
                    <input name="${name}" value="${form[name].Value}">
                  #{/list}
                #{/form}
                """,
            ["app/views/choice.html"] =
                "#{params Form<Visit> form /}#{select 'at'}#{option Times.Noon}Noon#{/option}#{/select}",
            ["app/Times.cs"] = """
                public sealed record Visit(
                    DateTime At,
                    DateTimeOffset Offset,
                    [As("dd.MM.yyyy HH:mm")] DateTime Typed,
                    [WallClock] DateTime Wall,
                    List<DateTime> Stops,
                    [As(",")] DateTime[] Joined
                )
                {
                    public static Visit Of(DateTime at) => new(at, new DateTimeOffset(at.Ticks, default), at, at, [at], [at]);
                }

                public sealed class Times(Languages languages, IServiceProvider services) : Controller
                {
                    public static readonly DateTime Noon = new(2031, 4, 25, 12, 0, 0, DateTimeKind.Utc);
                    private static int runs;

                    public IResult Zone() => Text(TimeZone.Id);
                    public IResult Change(string? zone, bool fail) => Text($"{ChangeTimeZone(zone)} {TimeZone.Id}{(fail ? throw new Exception() : "")}");
                    public IResult Plain() => Text("plain");
                    public IResult Missing() => NotFound();
                    public IResult Captured(DateTime at) => Json(at);
                    public IResult Read(DateTime at, DateTimeOffset offset) => Json<object[]>([at, offset]);
                    public IResult Keys(Dictionary<DateTime, int> counts) => Json(counts.Keys);
                    public IResult Pattern([As("dd.MM.yyyy HH:mm")] DateTime at) => Json(at);
                    public IResult Stamped([As("yyyyMMddHHmmzzz")] DateTime at) => Json(at);
                    public IResult Zulu([As("yyyyMMdd'T'HHmm'Z'")] DateTimeOffset at) => Json(at.UtcDateTime);
                    public IResult Timetable([WallClock] DateTime at) => Json(at);
                    public IResult Links() => Json(new[]
                    {
                        Routes.Times.Captured(Noon).Url,
                        Routes.Times.Captured(Noon.ToLocalTime()).Url,
                        Routes.Times.Pattern(Noon).Url,
                        Routes.Times.Pattern(Noon.ToLocalTime()).Url,
                        Routes.Times.Stamped(new DateTime(Noon.Ticks)).Url,
                        Routes.Times.Zulu(Noon).Url,
                    });

                    public IResult Shown() => Views.Shown(Noon, new DateTimeOffset(Noon).ToOffset(TimeSpan.FromHours(-3)), new DateTime(Noon.Ticks));
                    public IResult Local() => Views.Time(Noon.ToLocalTime());
                    public IResult InAction() => Text($"{Messages["due", Noon, ""]}{Noon.Format("HH:mm")}");
                    public IResult Rendered() => Text(string.Join(' ',
                        Views.Time(Noon).Render(),
                        Views.Time(Noon).Render(services),
                        Views.Time(Noon).Render(Request.HttpContext),
                        Views.Time(Noon).WithTimeZone(TimeZoneInfo.FindSystemTimeZoneById("Asia/Kolkata")).WithLang("en").Render(services),
                        languages["en"]["due", Noon, ""].Split('|')[2].Trim()));

                    public IResult Edit(long ticks, DateTimeKind kind = DateTimeKind.Utc) => Views.Edit(Form.Of(Visit.Of(new DateTime(ticks, kind))));
                    public IResult Choice() => Views.Choice(Form.Of(Visit.Of(Noon)));
                    public IResult Kept() => Views.Edit(Flash.KeptForm<Visit>());
                    public IResult Keep(Form<Visit> form) { Flash.KeepForm(form); return Ok(); }
                    public IResult Again(Form<Visit> form) => Views.Edit(form);
                    public IResult Save(Form<Visit> form) => form is { HasErrors: false, Value: var visit }
                        ? Json(new[] { visit.At.Ticks, visit.Offset.UtcTicks, visit.Typed.Ticks, visit.Stops[0].Ticks, visit.Joined[0].Ticks })
                        : BadRequest(form);

                    [CacheFor] public IResult Page() => Text($"{Noon.Format("HH:mm")} {++runs}");
                    [CacheFor] public IResult Choosing() => Text($"{ChangeTimeZone("Europe/Berlin")}");
                    public IResult Fragment() => Views.Fragment(++runs);
                }

                public sealed class Profiles : Controller
                {
                    [Before]
                    public async Task UseTheUsersZone()
                    {
                        await Task.Yield();
                        TimeZone = TimeZoneInfo.FindSystemTimeZoneById("America/New_York");
                    }

                    public IResult Show(DateTime at) => Text($"{at:O} {at.Format("HH:mm")}");
                }

                public sealed class Sockets : WebSocketController
                {
                    public async Task Tell(DateTime at) => await Outbound.Send($"{TimeZone.Id} {at:O} {Messages["due", at, ""].Split('|')[2].Trim()}");
                }

                public sealed class Own : Controller
                {
                    public new IResult TimeZone() => Text("own");
                }
                """,
        }.Compile()
    );

    public RunningApp InBerlin { get; private set; } = null!;

    public RunningApp WithNoZone { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        InBerlin = await Compiled.Value.Start(new() { Args = ["--application.timeZone=Europe/Berlin"] });
        WithNoZone = await Compiled.Value.Start();
    }

    public async ValueTask DisposeAsync()
    {
        await InBerlin.DisposeAsync();
        await WithNoZone.DisposeAsync();
    }
}
