using System.Globalization;
using Ludo.Forms;

namespace Ludo;

/// <summary>Tells an address that mail can be sent to. .NET's own attribute asks only for one <c>@</c>.</summary>
internal static class EmailAddresses
{
    private const int MaxLength = 254;
    private const string Punctuation = "!#$%&'*+-/=?^_`{|}~";

    // The mailer refuses these even in quotes.
    private const string NeverQuoted = " ,;:<>()\"\\";

    /// <summary>Blanks around it are allowed, since the mailer drops them.</summary>
    public static bool IsValid(string text) =>
        text.Length <= MaxLength
        && text.Trim(' ').Split('@') is [var name, var domain]
        && IsName(name)
        && IsDomain(domain);

    private static bool IsName(string name)
    {
        if (name is ['"', _, .., '"'])
            return name[1..^1].All(c => IsVisible(c) && !NeverQuoted.Contains(c));

        return IsDotted(name, Punctuation);
    }

    private static bool IsDomain(string domain)
    {
        if (domain is not ['[', .., ']'])
            return IsDotted(domain, "-_") && HasAsciiForm(domain);

        return IPv4AddressAttribute.IsAddress(domain[1..^1]);
    }

    private static bool IsDotted(string text, string punctuation) =>
        text.Split('.')
            .All(word =>
                word.Length > 0
                && word.All(c => char.IsAscii(c) ? char.IsLetterOrDigit(c) || punctuation.Contains(c) : IsVisible(c))
            );

    private static bool IsVisible(char c) => !char.IsControl(c) && !char.IsWhiteSpace(c);

    private static bool HasAsciiForm(string domain)
    {
        try
        {
            // A full-width comma, for one, becomes a comma.
            return IsDotted(new IdnMapping().GetAscii(domain), "-_");
        }
        catch (ArgumentException)
        {
            return false;
        }
    }
}
