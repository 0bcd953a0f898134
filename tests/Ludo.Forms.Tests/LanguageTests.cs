using System.Globalization;
using System.Text;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Forms.Tests;

public sealed class LanguageTests(LanguageTests.Fixture fixture) : IClassFixture<LanguageTests.Fixture>
{
    private readonly RunningApp app = fixture.App;

    [Theory]
    [InlineData("", "", "en")]
    [InlineData("", "de;q=0.2, fr;q=0.9, es", "fr")]
    [InlineData("", "FR-ca", "fr")]
    [InlineData("", "pt", "pt-BR")]
    [InlineData("", "en;q=0, *", "fr")]
    [InlineData("", ";;=,", "en")]
    [InlineData("de", "fr", "de")]
    [InlineData("../x", "fr", "fr")]
    public async Task The_language_is_that_of_the_cookie_then_of_the_header_then_the_first(
        string cookie,
        string accepted,
        string expected
    )
    {
        var reply = await app.Get("/language", $"Cookie: LUDO_LANG={cookie}", $"Accept-Language: {accepted}");

        Assert.Equal((expected, "Accept-Language, Cookie"), (reply.Body, reply["Vary"]));
    }

    [Theory]
    [InlineData("en,zh-CN,zh-TW", "zh-Hant-TW", "zh-TW")]
    [InlineData("en,zh-CN,zh-TW", "zh-Hant", "zh-TW")]
    [InlineData("en,zh-CN,zh-TW", "zh-HK", "zh-TW")]
    [InlineData("en,zh-TW,zh-CN", "zh", "zh-CN")]
    [InlineData("en,zh-HK,zh-CN", "zh-Hans-HK", "zh-CN")]
    [InlineData("en,zh-TW,zh-HK", "zh-MO", "zh-HK")]
    [InlineData("en,zh,zh-Hant", "zh_tw", "zh-Hant")]
    [InlineData("en,zh-CN", "zh-TW", "zh-CN")]
    [InlineData("en,sr,sr-Latn", "sr-ME", "sr-Latn")]
    [InlineData("en,pt-BR,pt-PT", "pt-AO", "pt-PT")]
    [InlineData("en,es-ES,es-MX,es-419", "es-AR", "es-419")]
    [InlineData("fr,en-US,en-IN,en-GB", "en-AU", "en-GB")]
    [InlineData("en,fr-CA,fr-FR", "fr-BE", "fr-FR")]
    [InlineData("en,fr-FR,fr", "fr-CA", "fr")]
    [InlineData("en,no", "nb-NO", "no")]
    [InlineData("en,he", "iw", "he")]
    public void The_nearest_language_has_the_same_script_and_then_the_nearest_region(
        string offered,
        string asked,
        string expected
    )
    {
        var config = new ConfigurationBuilder().AddInMemoryCollection([new("application.langs", offered)]).Build();
        var languages = new Languages(config, app.Host.Services.GetRequiredService<LudoEnvironment>());

        Assert.Equal(expected, languages.Choose(cookie: null, acceptLanguage: asked).Lang);
    }

    // A browser has the rules of only some languages. These numbers are among CLDR's own samples.
    [Theory]
    [InlineData("br", "one two few many other other", 21, 22, 9, 1_000_000, 11, 1.5)]
    [InlineData("hsb", "one two few few other", 101, 0.2, 3, 1.4, 5)]
    [InlineData("se", "one two other", 1, 2, 3)]
    [InlineData("si", "one one one other", 0, 0.01, 0.001, 1.1)]
    [InlineData("kw", "zero one two two few many other", 0, 1, 42, 1000, 23, 21, 1_000_000)]
    [InlineData("gv", "one two few many other", 11, 12, 20, 1.5, 3)]
    [InlineData("shi", "one few other", 0.5, 10, 11)]
    public void Plural_forms_are_those_of_CLDR(string lang, string expected, params object[] numbers) =>
        Assert.Equal(
            expected,
            string.Join(
                ' ',
                numbers.Select(number =>
                    PluralRules.Category(lang, Convert.ToDouble(number, CultureInfo.InvariantCulture))
                )
            )
        );

    [Theory]
    [InlineData("a={0} \\\n  b {1\n", "conf/messages(2,5): warning LUDO3021")]
    [InlineData("a=x \\\n  \\u00e\n", "conf/messages(2,3): warning LUDO3021")]
    [InlineData("a=x\nb=&{a and {0}\n", "conf/messages(2,1): warning LUDO3022")]
    public void A_slip_in_a_message_is_reported_on_its_own_line(string text, string expected)
    {
        using var folder = new ScratchFolder { ["conf/messages"] = text };
        var context = new ConfContext(folder.Root, "test", new ExternalSettings([], new Dictionary<string, string>()));

        MessagesFile.Read(folder.PathOf("conf"), "messages", context);

        Assert.StartsWith(expected, Assert.Single(context.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_change_of_language_is_kept_in_a_cookie()
    {
        Assert.Equal("pt-BR", (await app.Get("/language", (await app.Get("/change?code=pt_br")).Cookies())).Body);
        Assert.Null((await app.Get("/change?code=xx"))["Set-Cookie"]);
    }

    [Fact]
    public void A_key_falls_back_from_the_region_to_the_language_to_the_default_file_to_itself()
    {
        var messages = app.Host.Services.GetRequiredService<Languages>()["pt-BR"];

        Assert.Equal(
            "BR pt root d <BR> included",
            $"{messages["a"]} {messages["b"]} {messages["c"]} {messages["d"]} {messages["ref"]} {messages["e"]}"
        );
    }

    [Theory]
    [InlineData("en", "%s, %s and %1$s", "a, b and a", "a", "b")]
    [InlineData("en", "%02d %,d %.2f %d%% 100% sure", "07 1,234 2.50 5% 100% sure", 7, 1234, 2.5, "5")]
    [InlineData("en", "{1} {0} {2} 5%s /a%20sale", "b a {2} 5%s /a%20sale", "a", "b")]
    [InlineData("fr", "l'{0} d''{0} '{0}' {a}", "l'eau d'eau 'eau' {a}", "eau")]
    [InlineData("en", "%s", "{0} %s &{a}", "{0} %s &{a}")]
    [InlineData(
        "de",
        "{0} {0,number} {0,number,integer} {0,number,#.00} {0:N1}",
        "1234,6 1.234,6 1.235 1234,60 1.234,6",
        1234.6
    )]
    [InlineData("en", "{0,choice,0#no files|1#one file|1<{0,number,integer} files}", "no files", 0)]
    [InlineData("en", "{0,choice,0#no files|1#one file|1<{0,number,integer} files}", "1,200 files", 1200)]
    [InlineData("en", "{0,plural,one{# item} other{# items}}", "0 items", 0)]
    [InlineData("fr", "{0,plural,one{# objet} other{# objets}}", "0 objet", 0)]
    [InlineData(
        "ru",
        "{0,plural,=0{-} one{a} few{b} many{c} other{d}}{1, plural, one {a} few {b} many {c} other {d}}",
        "bc",
        22,
        12
    )]
    [InlineData("en", "{0,plural,one{x}} {0", "{0,plural,one{x}} {0", 1)]
    public void Placeholders_of_both_plays_are_filled_in(
        string lang,
        string pattern,
        string expected,
        params object[] arguments
    ) => Assert.Equal(expected, With(lang, pattern)["key", arguments]);

    [Fact]
    public void No_pattern_makes_formatting_fail_and_plain_text_comes_back_whole()
    {
        Seeded
            .Pick(
                "{",
                "}",
                "{0",
                "{1}",
                ",",
                "plural,",
                "choice,",
                "number",
                "date",
                "other{",
                "one{",
                "0#",
                "1<",
                "|",
                "#",
                "%",
                "%s",
                "%2$d",
                "''",
                " ",
                "é"
            )
            .Joined(0, 16)
            .Holds(1500, pattern => Assert.NotNull(With("fr", pattern)["key", 1, "x"]));
        Seeded
            .Pick("a", " ", "é", "{b", "}", "#", "% ", "'x", "|")
            .Joined(0, 12)
            .Holds(300, text => Assert.Equal(text, With("en", text)["key", 1]));
    }

    [Theory]
    [InlineData("en", "2.75 2027-05-01 2027-05-01 1 May May 1, 2027 3 hours ago")]
    [InlineData("fr", "2,75 01/05/2027 01/05/2027 1 mai 1 mai 2027 il y a 3 heures")]
    public async Task Dates_and_numbers_follow_the_language_and_links_and_attributes_do_not(
        string lang,
        string expected
    ) =>
        Assert.Equal(
            $"{expected} <a href=\"/Quote/2.75\" data-weight=\"2.75\">",
            (await app.Get("/formats", $"Accept-Language: {lang}")).Body
        );

    [Theory]
    [InlineData("de")]
    [InlineData("tr")]
    public async Task Numbers_and_names_bind_alike_in_every_language(string lang)
    {
        var header = $"Accept-Language: {lang}";

        Assert.Equal("200 2.75", $"{await app.Get("/Quote/2.75", header)}");
        Assert.Equal("200 2.75", $"{await app.Post("/weigh", "WEIGHT=2.75", header)}");
        Assert.Equal(400, (await app.Post("/weigh", "weight=2,75", header)).Status);
    }

    [Fact]
    public async Task A_date_is_read_in_the_format_of_the_language()
    {
        Assert.Equal("200 5", $"{await app.Get("/month?day=01/05/2027", "Accept-Language: fr")}");
        Assert.Equal(400, (await app.Get("/month?day=01/05/2027")).Status);
    }

    [Fact]
    public async Task A_message_is_markup_and_its_arguments_are_escaped_once_for_their_place() =>
        Assert.Equal(
            """
            <b>For</b> nuts &amp; &lt;bolts&gt;|<i title="&lt;b&gt;For&lt;/b&gt; nuts &amp; &lt;bolts&gt;">|
            """
                + """
                <script>f("\u003Cb\u003EFor\u003C/b\u003E nuts \u0026 \u003Cbolts\u003E")</script>
                <a href="about:invalid">|nuts &amp; &lt;bolts&gt;
                """,
            (await app.Get("/escaped?q=nuts+%26+%3Cbolts%3E")).Body
        );

    [Fact]
    public void A_view_renders_in_a_chosen_language_outside_any_request() =>
        Assert.Equal(
            "pt-BR BR <b>For</b> <",
            app.Compiled.Invoke<View>("Pages", "Mail").WithLang("pt").Render(app.Host.Services)
        );

    [Fact]
    public async Task A_file_reads_alike_however_it_was_saved_and_its_slips_are_warnings()
    {
        const string Text = "a\u00A0= crème \r\nstray prose\r\nb=&{b}&{nowhere} {0,nubmer}\r\n";
        var files = new AppFiles { ["conf/application.conf"] = "application.langs=en,fr,de", ["conf/messages.es"] = "" }
            .With("conf/messages.en", [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(Text)])
            .With("conf/messages.FR", Encoding.Unicode.GetBytes(Text))
            .With("conf/messages.de", Encoding.Latin1.GetBytes(Text));
        await using var other = await files.Start();
        var languages = other.Host.Services.GetRequiredService<Languages>();

        Assert.All(languages.Codes, code => Assert.Equal("crème", languages[code]["a"]));
        foreach (
            var start in new[]
            {
                "en(2,1): warning LUDO3020",
                "en(3,1): warning LUDO3021",
                "en(3,1): warning LUDO3022",
                "es(1,1): warning LUDO3023",
            }
        )
            Assert.Contains(languages.Warnings, warning =>
                warning.StartsWith("conf/messages." + start, StringComparison.Ordinal)
            );
    }

    [Theory]
    [InlineData("{0,date,yyyy-MM-dd HH:mm}", "2027-05-01")]
    [InlineData("{0,date,d 'de MMMM}", "2027-05-01")]
    [InlineData("{1:Q}", "2.5")]
    [InlineData("{1:N999999999}", "{1:N999999999}")]
    public void A_pattern_that_does_not_suit_its_argument_fails_no_page(string pattern, string expected) =>
        Assert.Equal(expected, With("en", pattern)["key", new DateOnly(2027, 5, 1), 2.5]);

    [Fact]
    public void A_pattern_too_long_to_be_meant_is_an_error() =>
        Assert.True(
            MessageParser.Parse($"{{0,number,{new string('#', 300)}}}") is { Parts: [not Placeholder], HasError: true }
        );

    [Fact]
    public void References_that_multiply_stop_at_a_limit_and_only_the_first_unknown_ones_get_a_suggestion()
    {
        List<string> warnings = [];
        var entries = Enumerable
            .Range(1000, 200)
            .Select(n => new MessageEntry($"key{n}", $"&{{long}}&{{kye{n}}}", new ConfLocation("messages", n, 1)));
        var messages = new Messages(
            "en",
            CultureInfo.InvariantCulture,
            "d",
            [new("long", new string('x', 90_000)), .. entries],
            warnings
        );

        Assert.Equal((90_007, "longkye1199"), (messages["key1000"].Length, messages["key1199"]));
        Assert.Contains(warnings, warning => warning.Contains("longer than 10 million", StringComparison.Ordinal));
        Assert.Equal(50, warnings.Count(warning => warning.Contains("Did you mean", StringComparison.Ordinal)));
    }

    private static Messages With(string lang, string pattern) =>
        new(lang, new CultureInfo(lang), "yyyy-MM-dd", [new MessageEntry("key", pattern)], []);

    public sealed class Fixture()
        : AppFixture(
            new AppFiles
            {
                ["conf/application.conf"] = "application.langs=en,fr,de,tr,pt-BR\ndate.format.fr=dd/MM/yyyy",
                ["conf/messages"] =
                    "a=root\nb=root\nc=root\nref=<&{a}>\nfound=<b>For</b> %s\nlink=<a href=\"{0}\">\nday={0,date,long}\n@include.more=more.txt",
                ["conf/more.txt"] = "e=included",
                ["conf/messages.pt"] = "a=pt\nb=pt",
                ["conf/messages.pt_br"] = "a=BR",
                ["conf/messages.fr"] = "since.hours=il y a %s heure%s",
                ["conf/routes"] = "GET /Quote/{WEIGHT} Pages.quote\n* /{action} Pages.{action}",
                ["app/views/formats.html"] =
                    """
                    #{params DateOnly day /}${2.75m} ${day} ${day.Format()} ${day.Format('d MMMM')} &{'day', day}
                    """
                    + """
                     ${DateTime.UtcNow.AddMinutes(-200).Since()} <a href="@{Pages.quote(2.75m)}" data-weight="${2.75m}">
                    """,
                ["app/views/escaped.html"] = """
                &{'found', params.q}|<i title="&{'found', params.q}">|<script>f(&{'found', params['q']})</script>
                &{'link', 'javascript:f()'}|&{params.q}
                """,
                ["app/views/mail.txt"] = "${lang} &{'a'} &{'found', '<'}${session.user}",
                ["app/Pages.cs"] = """
                public sealed class Pages : Controller
                {
                    public static IResult Mail() => Views.Mail();
                    public IResult Language() => Text(Lang);
                    public IResult Change(string code) => ChangeLang(code) ? Ok() : NotFound();
                    public IResult Formats() => Views.Formats(new DateOnly(2027, 5, 1));
                    public IResult Escaped() => Views.Escaped();
                    public IResult Quote(decimal weight) => Json(weight);
                    public IResult Weigh(decimal weight) => Json(weight);
                    public IResult Month(DateOnly day) => Json(day.Month);
                }
                """,
            }
        );
}
