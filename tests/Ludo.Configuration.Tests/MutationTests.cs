using System.Diagnostics;
using System.Globalization;

namespace Ludo.Configuration.Tests;

/// <summary>
/// Damages valid conf files at random. <c>FUZZ_MINUTES</c> makes it go on for that long, from a new seed.
/// </summary>
public sealed class MutationTests
{
    private const int QuickRounds = 1500;

    private const string Properties = """
        # The shop
        application.name=Shop
        application.langs=en,fr
        application.log=INFO
        application.session.maxAge=1h30mn
        application.session.sameSite=lax
        date.format=dd/MM/yyyy
        %dev.http.port=9001
        http.address=127.0.0.1
        http.allowedHosts=shop.test, \
            .shop.test:8080
        csrf.trustedOrigins=https://shop.test
        http.headers.frameOptions=DENY
        http.maxBodySize=10MB
        websocket.pingInterval=30s
        streams.idle=10mn
        ludo.tmp=${application.path}/tmp
        greeting=Caf\u00e9 ${WHO:you}
        Logging:LogLevel:Default=Debug
        @include.more=more.conf
        """;

    private const string Hocon = """"
        // The shop
        include "more.conf"
        base { size = 10MB, idle = 90 seconds }
        play.i18n.langs = [ "en", "fr" ]
        http {
          port = 9001
          port = ${?PORT}
          maxBodySize = ${base.size}
          allowedHosts += "shop.test"
          headers { "frameOptions": null }
        }
        streams = ${base} { backlog = 1e+2 }
        application.stopTimeout: 5s # in all
        note = """two
        lines""" and ${http.port}
        %dev { application.log = "DEBUG" }
        """";

    private static readonly string[] Pieces =
    [
        "\n",
        " ",
        "\t",
        "=",
        ":",
        ".",
        ",",
        "{",
        "}",
        "[",
        "]",
        "\"",
        "\"\"\"",
        "\\",
        "\\u",
        "#",
        "//",
        "${",
        "${?",
        "+=",
        "%dev.",
        "include ",
        "required(",
        "null",
        "-",
        "-1",
        "0",
        "99999999999999999999",
        "d",
        "'",
        "*",
        "/",
        "@",
        "é",
        "\0",
        "\uD83C",
        "\u2028",
        "\r",
    ];

    [Fact]
    public void A_damaged_file_is_read_or_reported_at_one_of_its_lines()
    {
        var isLong = int.TryParse(
            Environment.GetEnvironmentVariable("FUZZ_MINUTES"),
            CultureInfo.InvariantCulture,
            out var minutes
        );
        var random = isLong ? new Random() : new Random(2026);
        var clock = Stopwatch.StartNew();
        using var folder = new ConfFolder().With("more.conf", "more=1");
        var rounds = 0;
        for (; isLong ? clock.Elapsed.TotalMinutes < minutes : rounds < QuickRounds; rounds++)
        {
            var text = Mutate(rounds % 2 == 0 ? Properties : Hocon, random);
            if (Record.Exception(() => Check(folder, text)) is { } failure)
                Assert.Fail($"{text}\n\n{failure}");
        }

        TestContext.Current.SendDiagnosticMessage($"{rounds} files");
    }

    [Theory]
    [InlineData("http.allowedHosts=sh\uFFFDp.test")]
    [InlineData("csrf.trustedOrigins=https://sh\uFFFDp.test")]
    public void A_host_name_that_has_no_ASCII_form_is_reported(string line)
    {
        using var folder = new ConfFolder(line);
        Assert.Equal("LUDO3007", Assert.Single(ConfCheck.Run(folder.Root, []).Errors).Id);
    }

    private static void Check(ConfFolder folder, string text)
    {
        folder.With("application.conf", text);
        var lines = text.ReplaceLineEndings("\n").Count('\n') + 1;
        foreach (var error in ConfCheck.Run(folder.Root, []).Errors)
        {
            Assert.True(error.File is not null, error.Message);
            Assert.InRange(error.Line, 1, lines);
        }
    }

    private static string Mutate(string text, Random random)
    {
        for (var edits = random.Next(1, 5); edits > 0; edits--)
        {
            var at = random.Next(text.Length);
            var length = Math.Min(random.Next(1, random.Next(2) == 0 ? 3 : 30), text.Length - at);
            text = random.Next(4) switch
            {
                0 => text.Remove(at, length),
                1 => text.Insert(random.Next(text.Length), text.Substring(at, length)),
                2 => text.Remove(at, length).Insert(at, Pieces[random.Next(Pieces.Length)]),
                _ => text.Insert(at, Pieces[random.Next(Pieces.Length)]),
            };
        }

        return text;
    }
}
