using System.Globalization;
using System.Text;
using Ludo.Forms;

namespace Ludo;

/// <summary>Tells an address that mail can be sent to. .NET's own attribute asks only for one <c>@</c>.</summary>
internal static class EmailAddresses
{
    private const int MaxLength = 254;
    private const int MaxLabel = 63;
    private const string Punctuation = "!#$%&'*+-/=?^_`{|}~";

    // The mailer refuses these even in quotes.
    private const string NeverQuoted = " ,;:<>()\"\\";

    /// <summary>Blanks around it are allowed, since the mailer drops them.</summary>
    public static bool IsValid(string text)
    {
        var address = text.AsSpan().Trim(' ');
        var at = address.IndexOf('@');
        return text.Length <= MaxLength
            && address.Count('@') == 1
            && IsName(address[..at])
            && IsDomain(address[(at + 1)..]);
    }

    private static bool IsName(ReadOnlySpan<char> name)
    {
        if (name is ['"', _, .., '"'])
            return name[1..^1].ToString().All(c => IsVisible(c) && !NeverQuoted.Contains(c));

        return IsDotted(name, Punctuation);
    }

    private static bool IsDomain(ReadOnlySpan<char> domain)
    {
        if (domain is ['[', .., ']'])
            return IPv4AddressAttribute.IsAddress(domain[1..^1].ToString());

        // The rules of international names have nothing to add for most domains.
        var isPlain = domain.Length <= MaxLabel && Ascii.IsValid(domain) && !domain.Contains('-');
        return IsDotted(domain, "-_") && (isPlain || HasAsciiForm(domain.ToString()));
    }

    private static bool IsDotted(ReadOnlySpan<char> text, string punctuation)
    {
        if (text is [] or ['.', ..] or [.., '.'] || text.Contains("..", StringComparison.Ordinal))
            return false;

        foreach (var c in text)
        {
            var isAllowed = char.IsAscii(c)
                ? c == '.' || char.IsLetterOrDigit(c) || punctuation.Contains(c)
                : IsVisible(c);
            if (!isAllowed)
                return false;
        }

        return true;
    }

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
