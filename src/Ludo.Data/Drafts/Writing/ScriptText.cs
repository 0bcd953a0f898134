namespace Ludo.Data;

/// <summary>Lays out a script that Ludo writes.</summary>
internal static class ScriptText
{
    /// <param name="heading">The comments above the Ups.</param>
    /// <param name="ups">The Ups.</param>
    /// <param name="downs">The Downs.</param>
    public static string Of(IEnumerable<string> heading, SectionBuilder ups, SectionBuilder downs)
    {
        var comments = string.Concat(heading.Select(SectionBuilder.AsComment));
        return ups.IsEmpty
            ? $"{comments}\n-- !Ups\n\n-- There is nothing to change in this dialect.\n{ups}\n-- !Downs\n"
            : $"{comments}\n-- !Ups\n\n{ups}\n-- !Downs\n\n{downs}";
    }
}
