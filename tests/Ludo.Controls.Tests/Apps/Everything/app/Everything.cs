public enum Colour
{
    Red,
    DarkGreen,
    Blue,
}

[Flags]
public enum Days : byte
{
    None = 0,
    Mon = 1,
    Tue = 2,
    Sat = 32,
    Sun = 128,
    Weekend = Sat | Sun,
}

public sealed record Shelf(int Id, string Name);

public sealed record Place(string Town, int? Floor = 1, bool HasLift = true);

public sealed record Part(string Code, decimal? Price);

public sealed record Line(string Text, bool Done, DateTime? At, List<Part> Parts, [Input("hidden")] Guid? Key);

// Each member may be emptied, and has the attributes that a browser checks.
public sealed record Everything
{
    [MaxLength(300)]
    public string? Text { get; init; }

    [DataType(DataType.MultilineText)]
    public string? Notes { get; init; }

    [EmailAddress]
    public string? Email { get; init; }

    [Url]
    public string? Site { get; init; }

    public Uri? Link { get; init; }

    [Input("hidden")]
    public string? Secret { get; init; }

    [Range(-1000, 1000)]
    public int? Count { get; init; }

    public long? Large { get; init; }

    public decimal? Price { get; init; }

    public double? Ratio { get; init; }

    public float? Weight { get; init; }

    public bool Urgent { get; init; }

    public bool Notify { get; init; } = true;

    public bool? Maybe { get; init; }

    public DateOnly? Day { get; init; }

    [Input("month")]
    public DateOnly? Month { get; init; }

    [Input("week")]
    public DateOnly? Week { get; init; }

    [As("dd.MM.yyyy")]
    public DateOnly? Typed { get; init; }

    public TimeOnly? Time { get; init; }

    public DateTime? At { get; init; }

    [DataType(DataType.Date)]
    public DateTime? AtDay { get; init; }

    [WallClock]
    public DateTime? Local { get; init; }

    public DateTimeOffset? Instant { get; init; }

    public TimeSpan? Span { get; init; }

    public Guid? Token { get; init; }

    public Colour? Colour { get; init; }

    [Input("radio")]
    public Colour? Shade { get; init; }

    public Days Days { get; init; } = Days.Mon;

    [Input("select")]
    public Days OtherDays { get; init; }

    public List<Colour> Colours { get; init; } = [global::Colour.Red];

    public int? ShelfId { get; init; }

    public int[] ShelfIds { get; init; } = [];

    public List<string> Words { get; init; } = [];

    public Dictionary<string, int> Scores { get; init; } = [];

    public Place? Place { get; init; }

    public List<Line> Lines { get; init; } = [];
}
