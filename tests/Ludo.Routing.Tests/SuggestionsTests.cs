namespace Ludo.Routing.Tests;

public sealed class SuggestionsTests
{
    [Theory]
    [InlineData("shwo", "Show")]
    [InlineData("INDX", "Index")]
    [InlineData("shop", "Shop")]
    [InlineData("basket", null)]
    public void The_nearest_name_is_suggested_only_when_it_is_close(string typed, string? expected) =>
        Assert.Equal(expected, Suggestions.Nearest(typed, ["Index", "Show", "Shop"]));
}
