namespace Ludo.Compiler;

/// <summary>The names that every template has, unless it declares one of them itself.</summary>
internal static class ImplicitObjects
{
    private static readonly Dictionary<string, string> Expressions = new()
    {
        ["request"] = "__page.Current.Request!",
        ["session"] = "__page.Current.Session",
        ["flash"] = "__page.Current.Flash",
        [TemplateCode.Params] = "__page.Current.Params",
        ["messages"] = "__page.Messages",
        ["lang"] = "__page.Messages.Lang",
        ["nonce"] = "__page.Scripts.Nonce",
        ["errors"] = "__page.Forms.Errors",
        ["get"] = "__page.Get",
        ["_body"] = "(__body is not null)",
    };

    // Templates from Play spell these with a lower-case first letter.
    private static readonly Dictionary<string, string> FieldMembers = new()
    {
        ["name"] = "Name",
        ["id"] = "Id",
        ["value"] = "Value",
        ["flash"] = "Value",
        ["flashArray"] = "Values",
        ["error"] = "Error",
        ["errorClass"] = "ErrorClass",
    };

    public static IEnumerable<string> Names => Expressions.Keys.Where(name => name != TemplateCode.Params);

    /// <summary>Whether <c>name.member</c> reads a key of a map, as <c>flash.success</c> does.</summary>
    public static bool IsKey(string name, string member) =>
        name switch
        {
            "session" => member is not ("Keys" or "Id" or "AuthenticityToken"),
            "flash" => member != "Keys",
            TemplateCode.Params => member != "Names",
            _ => false,
        };

    /// <summary>The member of a <c>FormField</c> that Play's name stands for, or null.</summary>
    public static string? FieldMember(string name) => FieldMembers.TryGetValue(name, out var member) ? member : null;

    /// <summary>The C# that a name stands for, or null.</summary>
    public static string? Find(string name) => Expressions.TryGetValue(name, out var expression) ? expression : null;
}
