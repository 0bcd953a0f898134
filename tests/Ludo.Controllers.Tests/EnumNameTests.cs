namespace Ludo.Controllers.Tests;

public sealed class EnumNameTests
{
    private const string Code = """
        using System.Text.Json.Serialization;

        public enum Size { Small, [JsonStringEnumMemberName("xl")] Huge }

        [JsonConverter(typeof(JsonNumberEnumConverter<Code>))]
        public enum Code { A, B }

        public sealed record Shirt(Size Size, Size? Spare);

        public sealed class Shirts : Controller
        {
            public IResult Show() => Json(new object[] { Size.Small, Size.Huge, Code.B });

            public IResult Order(Shirt shirt) => Json(shirt);
        }
        """;

    [Theory]
    [InlineData("", "[0,1,1]")]
    [InlineData("json.enumNames=true", """["Small","xl",1]""")]
    public async Task Enums_are_numbers_unless_the_conf_asks_for_names(string conf, string expected)
    {
        await using var app = await Start(conf);

        Assert.Equal(expected, (await app.Get("/")).Body);
    }

    [Fact]
    public async Task With_names_a_body_may_have_a_name_or_a_number()
    {
        await using var app = await Start("json.enumNames=true");
        using var body = new StringContent("""{"size":"xl","spare":0}""", null, "application/json");

        Assert.Equal("""{"size":"xl","spare":"Small"}""", (await app.Send("POST", "/", body)).Body);
    }

    private static Task<RunningApp> Start(string conf) =>
        new AppFiles
        {
            ["conf/application.conf"] = conf,
            ["conf/routes"] = "GET / Shirts.show\nPOST / Shirts.order",
            ["app/Shirts.cs"] = Code,
        }.Start();
}
