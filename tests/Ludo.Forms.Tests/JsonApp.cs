using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Forms.Tests;

/// <summary>
/// One compiled application for the tests of JSON, patches and validators, with several sets of options.
/// </summary>
internal static class JsonApp
{
    public static readonly Dictionary<string, Action<JsonSerializerOptions>> Options = new()
    {
        ["default"] = _ => { },
        ["snake"] = json =>
        {
            json.PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower;
            json.DictionaryKeyPolicy = JsonNamingPolicy.SnakeCaseLower;
            json.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseUpper));
        },
        ["sparse"] = json =>
        {
            json.PropertyNamingPolicy = null;
            json.DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault;
            json.NumberHandling = JsonNumberHandling.WriteAsString | JsonNumberHandling.AllowReadingFromString;
            json.ReadCommentHandling = JsonCommentHandling.Skip;
            json.AllowTrailingCommas = true;
            json.WriteIndented = true;
        },
        ["converters"] = json =>
        {
            json.Converters.Add(new TextConverter<DateOnly>(day => $"day {day.DayNumber}", ReadDay));
            json.Converters.Add(new TextConverter<bool>(flag => flag ? "Y" : "N", text => text == "Y"));
            json.Converters.Add(new TextConverter<List<string>>(Join, text => [.. text.Split('|')[1..]]));
        },
    };

    private static readonly Lazy<CompiledApp> Compiled = new(() =>
        new AppFiles
        {
            ["conf/routes"] = """
                PUT    /places/{name}  Api.place
                PATCH  /tickets/{id}   Tickets.change
                *      /tickets/has    Tickets.has
                *      /signups/{action}  Signups.{action}
                *      /{action}       Api.{action}
                """,
            ["conf/application.conf"] = "application.langs=en,de",
            ["conf/messages"] = "name.taken={0} is taken.",
            ["conf/messages.de"] = "validation.future={0} muss in der Zukunft liegen.",
            ["app/Api.cs"] = Api,
            ["app/Tickets.cs"] = Tickets,
            ["app/Signups.cs"] = Signups,
        }.Compile()
    );

    private static string Api =>
        """
            using System.Globalization;
            using System.Text.Json;
            using System.Text.Json.Serialization;

            [JsonConverter(typeof(JsonStringEnumConverter<Stage>))]
            public enum Stage { Open, [JsonStringEnumMemberName("in-progress")] InProgress }
            public enum Colour { DarkRed, LightBlue }
            [Flags] public enum Days { FirstDay = 1, SecondDay = 2, ThirdDay = 4 }

            public sealed record NewIssue(string Title, Stage Stage, [Range(1, 9)] int StoryPoints, DateOnly? DueDate);

            [JsonDerivedType(typeof(Card), "card")]
            [JsonDerivedType(typeof(Invoice), "invoice")]
            public abstract record Payment;
            public sealed record Card([Length(4, 4)] string LastDigits) : Payment;
            public sealed record Invoice(int Days) : Payment;

            [JsonPolymorphic(TypeDiscriminatorPropertyName = "kind"), JsonDerivedType(typeof(Dog), 1)]
            public record Pet(string Name);
            public sealed record Dog(string Name, bool Barks) : Pet(Name);

            [JsonConverter(typeof(PlaceConverter))]
            public sealed record Place(string Name, [Range(-90, 90)] int Latitude);
            public sealed class PlaceConverter : JsonConverter<Place>
            {
                public override Place Read(ref Utf8JsonReader reader, Type type, JsonSerializerOptions options) =>
                    reader.GetString()!.Split('@') is [var name, var at] ? new(name, int.Parse(at)) : null!;
                public override void Write(Utf8JsonWriter writer, Place value, JsonSerializerOptions options) =>
                    writer.WriteStringValue($"{value.Name}@{value.Latitude}");
            }

            [JsonConverter(typeof(CodeConverter))]
            public sealed class Code
            {
                private Code(int number) => Number = number;
                public int Number { get; }
                public static Code Of(int number) => new(number);
            }
            public sealed class CodeConverter : JsonConverter<Code>
            {
                public override Code Read(ref Utf8JsonReader reader, Type type, JsonSerializerOptions options) =>
                    Code.Of(reader.GetInt32());
                public override void Write(Utf8JsonWriter writer, Code value, JsonSerializerOptions options) =>
                    writer.WriteNumberValue(value.Number);
            }

            public sealed class UnixTime : JsonConverter<DateTimeOffset>
            {
                public override DateTimeOffset Read(ref Utf8JsonReader reader, Type type, JsonSerializerOptions _) =>
                    DateTimeOffset.FromUnixTimeSeconds(reader.GetInt64());
                public override void Write(Utf8JsonWriter writer, DateTimeOffset value, JsonSerializerOptions _) =>
                    writer.WriteNumberValue(value.ToUnixTimeSeconds());
            }

            public readonly record struct Even(int Number) : IParsable<Even>
            {
                public static Even Parse(string text, IFormatProvider? provider) => throw new NotSupportedException();
                public static bool TryParse(string? text, IFormatProvider? provider, out Even even)
                {
                    var isNumber = int.TryParse(text, provider, out var number);
                    even = new(number);
                    return isNumber && number % 2 == 0;
                }
                public override string ToString() => Number.ToString(CultureInfo.InvariantCulture);
            }

            public readonly record struct Size(int PixelWidth, int PixelHeight);
            public sealed record Everything(
                string FullName, string? NickName, int ItemCount, long? BigNumber, decimal UnitPrice, bool IsOpen,
                [property: JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)] List<double> Ratios,
                Stage Stage, Colour? Colour, Days Days, List<Colour> Colours, byte[] Bytes, Guid Key, TimeSpan Length,
                [property: JsonConverter(typeof(JsonStringEnumConverter))] Colour? Named,
                [property: JsonConverter(typeof(UnixTime))] DateTimeOffset Seen,
                [property: JsonConverter(typeof(UnixTime))] DateTimeOffset? Left,
                DateOnly Day, DateTime At, TimeOnly Time, Uri? Link, List<string> Tags, Size Size, Even Even,
                Dictionary<Colour, int> ByColour, Dictionary<Stage, Size> ByStage, Dictionary<DateOnly, bool> ByDay,
                List<Place> Places, Code? Code, List<Payment> Payments, Pet Pet, JsonElement? Extra,
                [property: JsonPropertyName("second")] int First, [property: JsonPropertyName("first")] int Second)
            {
                [JsonIgnore] public int Cached { get; init; }
                [JsonExtensionData] public Dictionary<string, JsonElement> Rest { get; set; } = [];
            }

            public sealed record Account(string Name, [property: JsonIgnore] bool IsAdmin);
            public sealed record Login([property: JsonIgnore] string Password);
            public sealed record Loose(
                string? Note, decimal? Price, double? Ratio, Even? Even, List<int> Ids, List<List<int>> Rows,
                Dictionary<string, int> Counts, Payment? Payment, List<Place> Places, JsonElement? Extra);

            public sealed class Api : Controller
            {
                public IResult Issue(NewIssue issue) => Json(issue);
                public IResult Echo(Everything value) => Json(value);
                public IResult Place(Place place) => Json(place);
                public IResult Pay(Payment payment) => Json(payment);
                public IResult Account(Account account) => Text($"{account}");
                public IResult Login(Login login) => Text($"{login}");
                public IResult Loose(Loose loose) => Json(loose);
                public IResult Simple(int pageSize, Stage stage) => Text($"{pageSize} {stage}");

                public IResult Refuse(Form<NewIssue> form)
                {
                    form.AddError("storyPoints", "Too many.");
                    return BadRequest(form);
                }

                public IResult Sample(int seed)
                {
                    var random = new Random(seed);
                    T Pick<T>(params T[] values) => values[random.Next(values.Length)];
                    List<T> Some<T>(Func<T> make) => [.. Enumerable.Range(0, random.Next(3)).Select(_ => make())];
                    Colour NewColour() => (Colour)random.Next(2);
                    Size NewSize() => new(Pick(0, 3), Pick(0, -4));
                    var at = new DateTime(random.NextInt64(1L << 58, 1L << 60), DateTimeKind.Utc);
                    var second = DateTimeOffset.FromUnixTimeSeconds(random.Next());
                    return Json(new Everything(
                        Pick("Zoë <\"🍵\">", "a\\b\n"), Pick(null, "x"), Pick(0, -7),
                        Pick<long?>(null, 0, long.MinValue),
                        Pick(0m, 1.50m, decimal.MaxValue), Pick(true, false),
                        Some(() => Pick(double.NaN, double.NegativeInfinity, 1e300, random.NextDouble())),
                        (Stage)random.Next(2), Pick<Colour?>(null, NewColour()), (Days)random.Next(8), Some(NewColour),
                        [.. Some(() => (byte)random.Next(256))], Pick(Guid.Empty, Guid.AllBitsSet),
                        TimeSpan.FromTicks(random.Next()), Pick<Colour?>(null, NewColour()), second,
                        Pick<DateTimeOffset?>(null, second), DateOnly.FromDateTime(at), at, TimeOnly.FromDateTime(at),
                        Pick(null, new Uri("https://example.org/é")), Some(() => Pick("", "b")),
                        NewSize(), new(Pick(0, 8)),
                        Some(NewColour).Distinct().ToDictionary(key => key, _ => Pick(0, 1)),
                        Some(() => (Stage)random.Next(2)).Distinct().ToDictionary(key => key, _ => NewSize()),
                        new() { [DateOnly.FromDateTime(at)] = Pick(true, false) },
                        Some(() => new Place("Oslo", random.Next(90))), Pick(null, Code.Of(5)),
                        Some(() => Pick<Payment>(new Card("1234"), new Invoice(Pick(0, 30)))),
                        Pick(new Pet("Tom"), new Dog("Rex", Pick(true, false))),
                        Pick<JsonElement?>(null, JsonElement.Parse("[1,{\"a\":null}]")), Pick(0, 1), Pick(0, 2))
                    {
                        Rest = Some(() => "other").Distinct().ToDictionary(key => key, _ => JsonElement.Parse("[2]")),
                    });
                }
            }
            """;

    private static string Tickets =>
        """
            using Ludo.Forms;

            public sealed record Address(string City, [MaxLength(5)] string? ZipCode);
            public sealed record TicketForm(
                long Id, [MaxLength(9)] string Title, DateOnly? Due, DateTime At, bool IsOpen, Address? Address,
                List<Address> Stops, Dictionary<string, int?> Counts, Payment Payment, [NoBinding] string Owner,
                string? Note, int Priority = 3) : IValidatableObject
            {
                [NoBinding] public int Views { get; init; }
                public string Colour { get; init; } = "red";

                public IEnumerable<ValidationResult> Validate(ValidationContext context) =>
                    IsOpen || Due is null ? [] : [new("A closed ticket is not due.", [nameof(Due)])];
            }

            public sealed class Tickets : Controller
            {
                private static readonly TicketForm Current = new(
                    7, "Printer", new(2031, 4, 25), new(638_000_000_000_000_001, DateTimeKind.Local), true,
                    new("Oslo", "0150"), [new("Bergen", null)], new() { ["a"] = 1, ["b"] = 2 }, new Card("1234"),
                    "Ada", " ", 1) { Views = 5, Colour = "blue" };

                public async Task<IResult> Change(long id, Patch<TicketForm> patch)
                {
                    var form = await patch.ApplyTo(Current);
                    if (form.HasErrors)
                        return BadRequest(form);
                    return Json(form.Value);
                }

                public IResult Has(Patch<TicketForm> patch) => Text($"{patch.Has(Request.Headers["Field"]!)}");
            }
            """;

    private static string Signups =>
        """
            using Ludo.Forms;

            [ValidatedBy<SignupValidator>]
            public sealed record Signup([Length(3, 20)] string UserName, [EmailAddress] string Email);

            public sealed class SignupValidator(Users users) : IFormValidator<Signup>
            {
                public async Task Validate(Signup value, FormErrors errors, CancellationToken cancellationToken)
                {
                    if (errors.IsValid("userName") && await users.Exists(value.UserName, cancellationToken))
                        errors.Add("userName", "name.taken");
                }
            }

            [ValidatedBy<TeamValidator>]
            public sealed record Team([Display(Name = "Squad")] string Name, List<Signup> Members);

            public sealed class TeamValidator : IFormValidator<Team>
            {
                public Task Validate(Team value, FormErrors errors, CancellationToken cancellationToken)
                {
                    if (value.Name == "taken")
                        errors.Add(nameof(Team.Name), "name.taken");
                    if (value.Name == "first")
                        errors.Add("members[0].email", "Ask first.");
                    if (value.Name == "whole")
                        errors.Add("", errors.IsValid("members") ? "Good members." : "Bad members.");
                    return Task.CompletedTask;
                }
            }

            public sealed class Users
            {
                public async Task<bool> Exists(string name, CancellationToken cancellationToken)
                {
                    await Task.Yield();
                    return name.StartsWith("ad");
                }
            }

            public sealed class Wiring : Module
            {
                public override void ConfigureServices(
                    IServiceCollection services, LudoEnvironment environment, IConfiguration config) =>
                    services.AddScoped<Users>();
            }

            public sealed record Booking(
                [InFuture] DateOnly? Day,
                [InPast] DateOnly? Born,
                [InFuture] DateTimeOffset? At,
                [InPast] DateTime? Since,
                [InFuture, WallClock] DateTime? Local,
                [InFuture("2031-01-01"), InPast("2032-01-01")] List<DateOnly> Season,
                [IPv4Address] string? Server,
                [EmailAddress] string? Email,
                [MaxFileSize(5)] Upload? Photo,
                [MaxLength(2), MaxFileSize(5)] List<Upload> Files);

            public sealed class Signups : Controller
            {
                [Before(Only = [nameof(Guarded)])]
                public void Guard(Signup signup) { }

                public IResult Guarded() => Ok();
                public IResult Create(Form<Signup> form) => form.HasErrors ? BadRequest(form) : Ok();
                public IResult Plain(Signup signup) => Ok();
                public IResult Team(Form<Team> form) => form.HasErrors ? BadRequest(form) : Ok();
                public IResult Book(Form<Booking> form) => form.HasErrors ? BadRequest(form) : Ok();
                public async Task<IResult> Change(Patch<Signup> patch) =>
                    BadRequest(await patch.ApplyTo(new("bob", "b@c")));
            }
            """;

    public static Task<RunningApp> Start(string options = "default", TimeProvider? time = null, params string[] args) =>
        Compiled.Value.Start(
            new()
            {
                Args = args,
                Time = time,
                Adjust = builder =>
                    builder.Services.ConfigureHttpJsonOptions(json => Options[options](json.SerializerOptions)),
            }
        );

    private static DateOnly ReadDay(string text) =>
        DateOnly.FromDayNumber(int.Parse(text["day ".Length..], CultureInfo.InvariantCulture));

    private static string Join(List<string> texts) => "list" + string.Concat(texts.Select(text => "|" + text));

    private sealed class TextConverter<T>(Func<T, string> write, Func<string, T> read) : JsonConverter<T>
        where T : notnull
    {
        public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            read(reader.GetString()!);

        public override T ReadAsPropertyName(
            ref Utf8JsonReader reader,
            Type typeToConvert,
            JsonSerializerOptions options
        ) => read(reader.GetString()!);

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            writer.WriteStringValue(write(value));

        public override void WriteAsPropertyName(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            writer.WritePropertyName(write(value));
    }
}
