using System.Text.Json;
using CsCheck;
using Microsoft.Extensions.Configuration;

namespace Ludo.Configuration.Tests;

public sealed class ParserPropertyTests
{
    private static readonly Gen<string> AnyText = Gen.Char['\u0001', '\u2100']
        .Array[0, 12]
        .Select(letters => new string(letters));

    [Fact]
    public void Any_text_is_read_or_gives_an_error_inside_the_file()
    {
        var piece = Gen.OneOf(
            "a",
            "b",
            "a.b",
            ".",
            "=",
            " = ",
            ":",
            "+=",
            "{",
            "}",
            "[",
            "]",
            ",",
            "\n",
            "\n",
            " ",
            "\"",
            "\"\"\"",
            "\\",
            "\\u00",
            "#",
            "//",
            "${",
            "${a}",
            "${?a.b}",
            "${b}",
            "%dev.",
            "%dev",
            "@include.x=",
            "include ",
            "required(",
            "null",
            "\0",
            "é",
            "\na = ",
            "\nb { ",
            "\na.b += ",
            "A:b=",
            "play."
        );

        Repeat(piece.Array[0, 14].Select(string.Concat), 20_000, text =>
        {
            try
            {
                var context = new ConfContext(
                    "/absent",
                    "dev",
                    new ExternalSettings([], new Dictionary<string, string>())
                );
                var settings = context.Read(
                    new ConfFile("/absent/conf/application.conf", "conf/application.conf", text)
                );
                Assert.All(settings, setting => Assert.InRange(setting.KeyAt.Line, 1, text.Count('\n') + 1));
                Assert.All(
                    new ConfigurationBuilder()
                        .Add(new ConfSource(settings, SettingCatalog.Core))
                        .Build()
                        .AsEnumerable(),
                    pair => Assert.NotEmpty(pair.Key)
                );
            }
            catch (LudoException error)
            {
                Assert.InRange(error.Line, 1, text.Count('\n') + 1);
            }
        });
    }

    [Fact]
    public void Escaped_properties_read_back_as_they_were()
    {
        static string Escape(string text) =>
            string.Concat(text.Select(c => char.IsAsciiLetter(c) ? c.ToString() : $"\\u{(int)c:x4}"));

        Repeat(Gen.Select(AnyText, AnyText).List[0, 5], 2000, pairs =>
            Assert.Equal(
                pairs,
                PropertiesParser
                    .Parse(string.Join('\n', pairs.Select(pair => $"{Escape(pair.Item1)} = {Escape(pair.Item2)}")))
                    .Select(entry => (entry.Key, entry.Value))
            )
        );
    }

    [Fact]
    public void JSON_is_HOCON() => Repeat(Gen.Dictionary(AnyText, AnyText)[0, 5], 2000, fields =>
        {
            var context = new ConfContext("/absent", null, new ExternalSettings([], new Dictionary<string, string>()));
            var settings = context.Read(
                new ConfFile("/absent/a.conf", "a.conf", JsonSerializer.Serialize(new { outer = fields }))
            );
            Assert.Equal(fields, settings.ToDictionary(setting => setting.Path[1], setting => setting.Value!));
        });

    // CsCheck's own seed fixes only the first case, so every case is drawn here from one seeded source.
    private static void Repeat<T>(Gen<T> cases, int count, Action<T> check)
    {
        var random = new PCG(1, 2026);
        for (var i = 0; i < count; i++)
        {
            var input = cases.Generate(random, null, out _);
            if (Record.Exception(() => check(input)) is { } failure)
                Assert.Fail($"{Check.Print(input)}\n{failure}");
        }
    }
}
