namespace Ludo.Jobs;

/// <summary>The rule for a queue's name. A name that keeps it can be written into SQL as it is.</summary>
internal static class QueueNames
{
    public const string Default = "default";
    public const string Rule = "A queue's name is 1 to 64 lower-case letters, digits, _ and -.";

    /// <summary>Why a text cannot name a queue, or null.</summary>
    public static string? Error(string name) =>
        name.Length is > 0 and <= 64
        && name.All(c => char.IsAsciiLetterLower(c) || char.IsAsciiDigit(c) || c is '_' or '-')
            ? null
            : Rule;

    /// <exception cref="ArgumentException">It cannot name a queue.</exception>
    public static string Check(string name, string parameter) =>
        Error(name) is { } error ? throw new ArgumentException(error, parameter) : name;
}
