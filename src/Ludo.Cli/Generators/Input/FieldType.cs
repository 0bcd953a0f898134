namespace Ludo.Cli.Generators;

/// <summary>A type that a field can have.</summary>
/// <param name="Name">As it is typed.</param>
/// <param name="Code">Its C# type. An enum's and a reference's depend on the field.</param>
/// <param name="Example">A C# value for tests. NAME stands for the field's.</param>
/// <param name="Sample">The same, but another for each <c>n</c>.</param>
internal sealed record FieldType(string Name, string Code, string Example, string Sample)
{
    public static readonly FieldType String = new("string", "string", "\"NAME\"", "$\"NAME {n:D4}\"");
    public static readonly FieldType Bool = new("bool", "bool", "true", "true");
    public static readonly FieldType Enum = new("enum", "", "", "");
    public static readonly FieldType References = new("references", "", "1", "n");

    public static IReadOnlyList<FieldType> All { get; } =
    [
        String,
        String with
        {
            Name = "text",
        },
        new("int", "int", "1", "n"),
        new("long", "long", "1", "n + 5_000_000_000"),
        new("decimal", "decimal", "1.25m", "n + 0.25m"),
        Bool,
        new("date", "DateOnly", "new DateOnly(2030, 1, 1)", "new DateOnly(2030, 1, 1).AddDays(n)"),
        new("datetime", "DateTime", "DateTime.UnixEpoch", "DateTime.UnixEpoch.AddYears(60).AddHours(n)"),
        new("guid", "Guid", "Guid.NewGuid()", "Guid.NewGuid()"),
        new("email", "string", "\"ada@example.org\"", "$\"user{n:D4}@example.org\""),
        new("url", "string", "\"https://example.org\"", "$\"https://example.org/{n:D4}\""),
        Enum,
        References,
    ];

    public bool IsText => Code == "string";
}
