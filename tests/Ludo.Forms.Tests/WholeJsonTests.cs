using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using CsCheck;

namespace Ludo.Forms.Tests;

public sealed partial class WholeJsonTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void An_object_that_is_written_whole_is_what_the_applications_options_would_stream(bool hasConverter)
    {
        var options = Options();
        if (hasConverter)
            options.Converters.Add(new JsonStringEnumConverter());
        var whole = new BufferedJsonWriter(options);
        var names = Seeded.Pick("<thé & \"茶\">", "a", "\n", "🍵", new string('é', 9000)).Joined(0, 4);
        Gen.Select(names, Gen.Enum<DayOfWeek>(), Gen.Int.Array)
            .Holds(100, values =>
            {
                var tea = new Tea(values.Item1, values.Item2, values.Item3);
                var written = whole.TryWrite(tea)!.Value;
                Assert.Equal(JsonSerializer.Serialize(tea, options), Encoding.UTF8.GetString(written.Written));
                written.Release();
            });
    }

    [Fact]
    public void A_list_and_what_has_to_be_awaited_are_left_to_be_streamed()
    {
        var whole = new BufferedJsonWriter(Options());
        Assert.Null(whole.TryWrite(new[] { 1 }));
        Assert.Null(whole.TryWrite(new Pot(AsyncEnumerable.Range(1, 2))));
    }

    private static JsonSerializerOptions Options()
    {
        var options = new Microsoft.AspNetCore.Http.Json.JsonOptions().SerializerOptions;
        options.TypeInfoResolverChain.Insert(0, Contracts.Default);
        return options;
    }

    public sealed record Tea(string Name, DayOfWeek Day, int[] Grams);

    public sealed record Pot(IAsyncEnumerable<int> Cups);

    [JsonSourceGenerationOptions(JsonSerializerDefaults.Web)]
    [JsonSerializable(typeof(Tea))]
    [JsonSerializable(typeof(Pot))]
    private sealed partial class Contracts : JsonSerializerContext;
}
