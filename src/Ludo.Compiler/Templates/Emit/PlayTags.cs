namespace Ludo.Compiler;

/// <summary>What to write in place of the tags that come with Play 1 and its modules, and not with Ludo.</summary>
internal static class PlayTags
{
    /// <summary>Null for a name that is not one of them.</summary>
    public static string? Replacement(string name) =>
        name.Split('.')[0] switch
        {
            "404" or "500" =>
                "It is Play's error page for dev mode, which Ludo shows by itself. Remove it with the #{if} "
                    + "around it. For the status and the title, declare #{params HttpError error /}.",
            "welcome" => "It is Play's page for a new application. Remove it.",
            "secure" => "It belongs to Play's Secure module. Pass the template what the visitor may do, and use #{if}.",
            "crud" => "It belongs to Play's CRUD module. Write the page with #{list}, #{form} and #{field}.",
            "selenium" or "fixture" =>
                "It belongs to Play's tests in the browser. Write the test in C#, for ludo test.",
            _ => null,
        };
}
