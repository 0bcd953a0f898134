using Ludo.Compiler;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Time.Testing;

namespace Ludo.Forms.Tests;

public sealed class ValidationTests(ValidationTests.Fixture fixture) : IClassFixture<ValidationTests.Fixture>
{
    private const string Good = "members[5].userName=bob&members[5].email=b@c";

    private readonly RunningApp app = fixture.App;

    [Theory]
    [InlineData("create", "userName=ada&email=a@b", "userName: User name is taken.")]
    [InlineData("create", "userName=ada", "userName: User name is taken.", "email: Email is required.")]
    [InlineData("create", "userName=ad&email=a@b", "userName: User name must have at least 3 characters.")]
    [InlineData("plain", "userName=ada", "userName: 'userName' is taken.", "email: 'email' is required.")]
    [InlineData("plain", "signup.userName=ada&signup.email=a@b", "signup.userName: 'signup.userName' is taken.")]
    [InlineData("guarded", "userName=ada&email=a@b", "userName: 'userName' is taken.")]
    [InlineData(
        "team",
        "name=a&members[0].userName=ada&members[0].email=a@b",
        "members[0].userName: User name is taken."
    )]
    [InlineData("team", "name=taken", "name: Squad is taken.")]
    [InlineData("team", $"name=first&{Good}", "members[5].email: Ask first.")]
    [InlineData("team", $"name=whole&{Good}", ": Good members.")]
    [InlineData("team", "name=whole&members[0].userName=bob", ": Bad members.", "members[0].email: Email is required.")]
    public async Task A_validator_adds_its_errors_in_the_same_round(
        string action,
        string body,
        params string[] errors
    ) => Assert.Equal(errors, (await app.Post($"/signups/{action}", body)).Errors());

    [Theory]
    [InlineData("create")]
    [InlineData("plain")]
    [InlineData("guarded")]
    public async Task A_value_that_its_validator_accepts_reaches_the_action(string action) =>
        Assert.Equal(200, (await app.Post($"/signups/{action}", "userName=bob&email=b@c")).Status);

    [Fact]
    public async Task A_patched_value_is_checked_by_its_validator() =>
        Assert.Equal(
            ["userName: User name is taken."],
            (await app.PostJson("/signups/change", """{"userName":"ada"}""")).Errors()
        );

    // It is 05:00 on 26 April in Tokyo, and still the 25th in UTC.
    [Theory]
    [InlineData("day=2031-04-27", null)]
    [InlineData("day=2031-04-26", "day: Day must be in the future.")]
    [InlineData("born=2031-04-26", null)]
    [InlineData("born=2031-04-27", "born: Born must be in the past.")]
    [InlineData("at=2031-04-25T20:01Z", null)]
    [InlineData("at=2031-04-26T05:00", "at: At must be in the future.")]
    [InlineData("since=2031-04-26T04:59", null)]
    [InlineData("since=2031-04-25T20:01Z", "since: Since must be in the past.")]
    [InlineData("local=2031-04-26T05:01", null)]
    [InlineData("local=2031-04-26T04:59", "local: Local must be in the future.")]
    [InlineData("season=2031-01-02&season=2031-12-31", null)]
    [InlineData("season=2031-01-02&season=2031-01-01", "season: Season must be after 2031-01-01.")]
    [InlineData("season=2032-01-01", "season: Season must be before 2032-01-01.")]
    public async Task A_date_is_compared_in_the_requests_zone_by_the_applications_clock(string body, string? error)
    {
        var reply = await app.Post("/signups/book", body);

        Assert.Equal(error, reply.Status == 200 ? null : Assert.Single(reply.Errors()));
    }

    [Fact]
    public async Task The_message_of_a_date_can_be_translated() =>
        Assert.Equal(
            ["day: Day muss in der Zukunft liegen."],
            (await app.Post("/signups/book", "day=2000-01-01", "Accept-Language: de")).Errors()
        );

    [Theory]
    [InlineData("server", true, "192.0.2.1", "0.0.0.0", "255.255.255.255")]
    [InlineData("server", false, "1", "1.2.3", "1.2.3.256", "010.0.0.1", "0x7f.0.0.1", "::1", "1.2.3.4:80")]
    [InlineData(
        "email",
        true,
        "o'neil+x@mail.example.org",
        "zoë@bücher.example",
        "用户@例子.中国",
        "a@localhost",
        "a@b.org "
    )]
    [InlineData(
        "email",
        false,
        "bob@example,org",
        "bob@example..org",
        "bob smith@example.org",
        "a@b.",
        ".a@b",
        "a@b，c"
    )]
    public async Task An_address_must_be_a_real_one(string field, bool isValid, params string[] addresses)
    {
        foreach (var address in addresses)
        {
            var reply = await app.Post("/signups/book", $"{field}={Uri.EscapeDataString(address)}");
            Assert.Equal((address, isValid ? 200 : 400), (address, reply.Status));
        }
    }

    [Theory]
    [InlineData("photo", "photo: Photo must have at most 5 bytes.")]
    [InlineData("files", "files: Files must have at most 5 bytes.")]
    public async Task Each_file_is_limited_in_size(string field, string error)
    {
        string[] parts = [Requests.FilePart("files", "a", "12345"), Requests.FilePart(field, "b", "123456")];

        Assert.Equal([error], (await app.PostParts("/signups/book", parts)).Errors());
    }

    [Theory]
    [InlineData("[MaxLength(5_000_000)] List<Upload> Files", "warning LUDO4042: .*MaxFileSize\\(5000000\\)")]
    [InlineData("[property: Length(1, 2048)] Upload[] Files", "warning LUDO4042")]
    [InlineData("[MaxLength(10)] List<Upload> Files, [MaxLength(5_000_000)] Upload? File", "^$")]
    [InlineData("[MaxFileSize(5)] string Name", "error LUDO4041: .*an Upload")]
    [InlineData("[InPast] TimeOnly? At", "error LUDO4041: .*a DateOnly")]
    [InlineData("[InPast(\"25.4.2031\")] DateOnly? At", "error LUDO4041: '25.4.2031' is not a date")]
    public async Task An_attribute_that_would_mislead_is_reported(string members, string expected)
    {
        var files = new AppFiles { IsLibrary = true, ["app/Memo.cs"] = $"using Ludo.Forms; record Memo({members});" };

        var analysis = files.CreateCompilation().WithAnalyzers([new ValidationAnalyzer()]);

        var found = await analysis.GetAnalyzerDiagnosticsAsync();
        Assert.Matches(expected, found.Select(CompiledApp.Describe).SingleOrDefault() ?? "");
    }

    [Fact]
    public void A_validator_of_another_type_is_a_compile_error()
    {
        var files = new AppFiles
        {
            ["conf/routes"] = "POST / Memos.create",
            ["app/Memos.cs"] = """
                [Ludo.Forms.ValidatedBy<Memos>] public sealed record Memo(string Text);
                public class Memos : Controller { public IResult Create(Memo memo) => Ok(); }
                """,
        };

        Assert.Matches("error LUDO4041: .*IFormValidator<Memo>", Assert.Single(files.Compile().Diagnostics));
    }

    [Fact]
    public async Task A_service_that_a_validator_lacks_stops_the_start()
    {
        var start = app.Compiled.Start(
            new() { Adjust = builder => builder.Services.RemoveAll(app.Compiled.Assembly.GetType("Users")!) }
        );

        var failure = await Assert.ThrowsAnyAsync<Exception>(() => start);

        Assert.Matches("SignupValidator.*Users", failure.Message);
    }

    public sealed class Fixture : IAsyncLifetime
    {
        public RunningApp App { get; private set; } = null!;

        public async ValueTask InitializeAsync()
        {
            var clock = new FakeTimeProvider(new DateTimeOffset(2031, 4, 25, 20, 0, 0, TimeSpan.Zero));
            App = await JsonApp.Start(time: clock, args: "--application.timeZone=Asia/Tokyo");
        }

        public ValueTask DisposeAsync() => App.DisposeAsync();
    }
}
