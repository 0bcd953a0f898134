using System.Text.RegularExpressions;

namespace Ludo;

/// <summary>A test that extracts a value, and that can be kept and combined, which a C# pattern cannot.</summary>
/// <param name="match">Gives the extracted value, or none.</param>
public sealed class Matcher<TInput, TValue>(Func<TInput, Option<TValue>> match)
{
    /// <summary>The extracted value, or none.</summary>
    public Option<TValue> Match(TInput input) => match(input);

    /// <summary>Passes what this extracts to another matcher.</summary>
    public Matcher<TInput, TNext> And<TNext>(Matcher<TValue, TNext> next) =>
        new(input => match(input).TryGet(out var value) ? next.Match(value) : default);

    /// <summary>Tries another matcher when this one finds nothing.</summary>
    public Matcher<TInput, TValue> Or(Matcher<TInput, TValue> other) =>
        new(input => match(input) is { IsDefined: true } found ? found : other.Match(input));
}

/// <summary>The basic matchers. Text is compared exactly, in no culture.</summary>
public static class Matcher
{
    /// <summary>A value of a type, as that type.</summary>
    public static Matcher<object?, T> OfType<T>() => new(input => input is T value ? Option.Some(value) : default);

    /// <summary>A value that passes a test.</summary>
    public static Matcher<T, T> Where<T>(Func<T, bool> test) =>
        new(input => test(input) ? Option.Some(input) : default);

    /// <summary>A value equal to this one.</summary>
    public static Matcher<T, T> EqualTo<T>(T value) =>
        Where<T>(input => EqualityComparer<T>.Default.Equals(input, value));

    /// <summary>A text that starts with a prefix, whole.</summary>
    public static Matcher<string, string> StartsWith(string prefix) =>
        Where<string>(text => text.StartsWith(prefix, StringComparison.Ordinal));

    /// <summary>What follows a prefix.</summary>
    public static Matcher<string, string> After(string prefix) =>
        new(text => StartsWith(prefix).Match(text).Map(whole => whole[prefix.Length..]));

    /// <summary>The match of a regular expression, with its groups.</summary>
    public static Matcher<string, Match> Matches(Regex pattern) =>
        new(text => pattern.Match(text) is { Success: true } found ? Option.Some(found) : default);
}
