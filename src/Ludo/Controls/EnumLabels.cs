namespace Ludo.Forms;

/// <summary>Gives a page the words that its controls use for an enum.</summary>
public static class EnumLabels
{
    /// <summary>
    /// The value's <c>[Display]</c> name, else the message <c>Status.InProgress</c>, else its name in words.
    /// </summary>
    /// <returns>What a template writes in its language. For a string, use the overload that takes messages.</returns>
    public static IFormattable Label(this Enum? value) => new Words(value);

    /// <summary>The words for the value in one language. They are empty for null.</summary>
    public static string Label(this Enum? value, Messages messages) =>
        value is null ? "" : EnumWords.Of(value, messages);

    private sealed class Words(Enum? value) : IFormattable, IUsesPageCulture
    {
        public string ToString(string? format, IFormatProvider? formatProvider) =>
            value.Label(Messages.Of(formatProvider));

        public override string ToString() => ToString(null, null);
    }
}
