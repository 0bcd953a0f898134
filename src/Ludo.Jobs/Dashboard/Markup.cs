using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace Ludo.Jobs;

/// <summary>HTML from an interpolated string. Each value in it is escaped, unless it is markup itself.</summary>
[InterpolatedStringHandler]
internal sealed class Markup(int literalLength, int formattedCount)
{
    private readonly StringBuilder html = new(literalLength + formattedCount);

    public static Markup Empty => new(0, 0);

    public static Markup Of(Markup markup) => markup;

    public static Markup If(bool condition, Markup markup) => condition ? markup : Empty;

    public void AppendLiteral(string literal) => html.Append(literal);

    public void AppendFormatted(object? value)
    {
        switch (value)
        {
            case Markup markup:
                html.Append(markup.html);
                break;
            case IEnumerable<Markup> parts:
                foreach (var part in parts)
                    html.Append(part.html);
                break;
            default:
                html.Append(WebUtility.HtmlEncode(Convert.ToString(value, CultureInfo.InvariantCulture)));
                break;
        }
    }

    public override string ToString() => html.ToString();
}
