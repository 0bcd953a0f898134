using System.Buffers;
using System.ComponentModel;
using System.Text.RegularExpressions;

namespace Ludo.CompilerServices;

/// <summary>A test of a part of an encoded path.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class PathPattern
{
    /// <summary>Whether the whole text matches.</summary>
    public abstract bool IsMatch(ReadOnlySpan<char> text);
}

/// <summary>A pattern such as <c>[0-9]+</c>, which needs no regex engine.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class CharacterRun(string characters, int min, int max) : PathPattern
{
    private readonly SearchValues<char> allowed = SearchValues.Create(characters);

    /// <inheritdoc/>
    public override bool IsMatch(ReadOnlySpan<char> text) =>
        text.Length >= min && text.Length <= max && !text.ContainsAnyExcept(allowed);
}

/// <summary>
/// Any other pattern. It matches in linear time unless it looks around or refers back, and then it has a time limit.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class RegexPattern(string pattern) : PathPattern
{
    private const RegexOptions Options = RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;

    private Regex Regex => field ??= Create($@"\A(?:{pattern})\z");

    /// <inheritdoc/>
    public override bool IsMatch(ReadOnlySpan<char> text)
    {
        try
        {
            return Regex.IsMatch(text);
        }
        catch (RegexMatchTimeoutException)
        {
            return false;
        }
    }

    internal (int Start, int Length) Find(string text, string group)
    {
        var found = Regex.Match(text).Groups[group];
        return (found.Index, found.Length);
    }

    private static Regex Create(string pattern)
    {
        try
        {
            return new Regex(pattern, Options | RegexOptions.NonBacktracking);
        }
        catch (NotSupportedException)
        {
            return new Regex(pattern, Options, TimeSpan.FromMilliseconds(250));
        }
    }
}
