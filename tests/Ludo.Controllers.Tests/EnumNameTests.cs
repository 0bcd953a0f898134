namespace Ludo.Controllers.Tests;

public sealed class EnumNameTests
{
    private const string Code = """
        using System.Text.Json.Serialization;

        public enum Size { Small, [JsonStringEnumMemberName("xl")] Huge }

        [JsonConverter(typeof(JsonNumberEnumConverter<Code>))]
        public enum Code { A, B }

        public sealed class Shirts : Controller
        {
            public IResult Show() => Json(new object[] { Size.Small, Size.Huge, Code.B });
        }
        """;

    [Theory]
    [InlineData("", "[0,1,1]")]
    [InlineData("json.enumNames=true", """["Small","xl",1]""")]
    public async Task Enums_are_numbers_unless_the_conf_asks_for_names(string conf, string expected)
    {
        await using var app = await new AppFiles
        {
            ["conf/application.conf"] = conf,
            ["conf/routes"] = "GET / Shirts.show",
            ["app/Shirts.cs"] = Code,
        }.Start();

        Assert.Equal(expected, (await app.Get("/")).Body);
    }
}
