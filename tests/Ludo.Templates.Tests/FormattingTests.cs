using System.Globalization;
using Ludo.CompilerServices;

namespace Ludo.Templates.Tests;

public sealed class FormattingTests
{
    private static readonly DateTime Noon = new(2027, 5, 1, 12, 30, 0, 45);

    [Fact]
    public void Templates_call_the_extensions_by_Plays_names_or_by_their_own() =>
        Assert.Equal(
            "s mice  on a&lt;<br/>b 1.50 2027-05-01 3 x <p a=\"&lt;\" href=\"about:invalid\">",
            Site.Of(
                """
                %{ var items = new List<int> { 3 }; decimal? price = 1.5m; }%
                ${2.pluralize()} ${0.pluralize(['mouse', 'mice'])} ${items.Pluralize()}*{ }*
                ${((IList<int>)items).Pluralize()} ${items.yesno(['on', 'off'])} ${'a<\nb'.nl2br()} *{ }*
                ${price?.format('0.00')} ${new DateOnly(2027, 5, 1)} ${items.last()} ${'x'.If(items)}${'y'.raw(false)} *{ }*
                <p ${new Dictionary<string, string?> { ['a'] = '<', ['b'] = null, ['href'] = 'javascript:x' }.asAttr()}>
                """
            )
        );

    [Fact]
    public void Text_is_reshaped_as_in_Play()
    {
        Assert.Equal("zoes-cafe-strasse_lodz", " Zoë's Café — Straße_Łódź! ".Slugify());
        Assert.Equal("A-b", "A \uD800b".Slugify(lowercase: false));
        Assert.Equal("Creme Ελιά", "Crème Ελιά".NoAccents());
        Assert.Equal("RedFox", "red fox".CamelCase());
        Assert.Equal("Jean-luc O'neil", "jean-luc o'neil".CapAll());
        Assert.Equal("Jean-Luc O'neil", "jean-luc o'neil".CapitalizeWords());
        Assert.Equal("a+b%26", "a b&".UrlEncode());
        Assert.Equal("\\'\\\"", "'\"".AddSlashes());
        Assert.Equal("ac", "abcb".Cut("b"));
        Assert.Equal("&lt;&nbsp;&nbsp;", "<".Pad(3).ToString());
        Assert.Equal("1.5, 2", new[] { 1.5, 2 }.Join(", "));
        Assert.Equal("", ((string?)null).Slugify());
        Assert.Throws<ArgumentException>(() => new Dictionary<string, int> { ["onClick"] = 1 }.AsAttr());
    }

    [Fact]
    public void Numbers_take_the_patterns_of_Java_and_of_dotnet()
    {
        Assert.Equal("1,234.50", 1234.5m.Format("#,##0.00"));
        Assert.Equal("0", 0.Format("#,###"));
        Assert.Equal("0.5", 0.5.Format("#.##"));
        Assert.Equal("1.234,5", 1234.5.Format("N1", "de"));
        Assert.Equal("-€1,234.50", (-1234.5m).FormatCurrency("EUR"));
        Assert.Equal("¥1,234", 1234.FormatCurrency("JPY"));
        Assert.Equal("CHF\u00A02.00", 2.FormatCurrency("CHF"));
        Assert.Equal(
            ["900 B", "2KB", "5MB", "1GB"],
            new[] { 900, 3000, 5 << 20, 1 << 30 }.Select(bytes => bytes.FormatSize())
        );
        Assert.Equal([0, 1, 2], new[] { 0, 10, 11 }.Select(count => count.Page(10)));
    }

    [Fact]
    public void Dates_take_the_patterns_of_Java_and_of_dotnet()
    {
        Assert.Equal("2027-05-01", Noon.Format());
        Assert.Equal("Saturday 1 May at 12:30:00.045 PM", Noon.Format("EEEE d MMM 'at' hh:mm:ss.SSS a"));
        Assert.Equal("1 mai 21:30", Noon.Format("d MMMM HH:mm", "fr", "Asia/Tokyo"));
        Assert.Equal("1970-01-02", 86_400_000L.AsDate());
    }

    [Theory]
    [InlineData(-5, false, "")]
    [InlineData(1, false, "1 second ago")]
    [InlineData(3 * 3600, true, "3 hours ago")]
    [InlineData(61 * 86_400, false, "2 months ago")]
    [InlineData(61 * 86_400, true, "May 1, 2027")]
    [InlineData(400 * 86_400, false, "1 year ago")]
    public void Since_counts_by_the_clock_that_it_is_given(int seconds, bool stopAtMonth, string expected) =>
        Assert.Equal(
            expected,
            Noon.Since(stopAtMonth)
                .ToString(null, new Clock(new DateTimeOffset(Noon, TimeSpan.Zero).AddSeconds(seconds)))
        );

    [Fact]
    public void The_language_of_the_page_shapes_what_people_read_and_not_what_programs_read()
    {
        var page = new Page("html", null, null)
        {
            Messages = new("de", CultureInfo.GetCultureInfo("de"), Messages.IsoDate, [], []),
        };
        foreach (var place in new[] { Escaping.Html, Escaping.Attribute, Escaping.ScriptValue })
        {
            page.Write(place, 2.75m);
            page.Literal(" "u8);
        }

        page.Write(Escaping.Attribute, 1234.5m.FormatCurrency("EUR"));
        Assert.Equal("2,75 2.75 2.75 1.234,50 €", page.Text.Replace('\u00A0', ' '));
    }

    private sealed class Clock(DateTimeOffset now) : TimeProvider, IFormatProvider
    {
        public override DateTimeOffset GetUtcNow() => now;

        public object? GetFormat(Type? formatType) =>
            formatType == typeof(TimeProvider) ? this : CultureInfo.InvariantCulture.GetFormat(formatType);
    }
}
