public sealed class Samples(int seed)
{
    private static readonly string[] Pieces =
    [
        "a",
        "Zoë",
        " ",
        "\n",
        "\r\n",
        "\r",
        "\t",
        "<b>",
        "&amp;",
        "\"'",
        "نص",
        "😀",
        ",",
        "=%",
        "</textarea>",
    ];

    private readonly Random random = new(seed);

    public static Shelf[] Shelves { get; } = [new(1, "Top"), new(2, "Middle"), new(3, "Floor")];

    // A negative seed gives every member a value.
    private bool IsFull => seed < 0;

    public Everything Next() =>
        new()
        {
            Text = Text(),
            Notes = Text(),
            Email = Pick("ann@example.org", "a.b+c@mail.example.org", "zoë@bücher.example"),
            Site = Pick("https://example.org/ä?q=1#x", "http://example.org"),
            Link = new Uri(Pick("https://example.org/a%20b", "/help"), UriKind.RelativeOrAbsolute),
            Secret = Text(),
            Count = Maybe(random.Next(-1000, 1001)),
            Large = Pick(long.MinValue, long.MaxValue, random.NextInt64()),
            Price = Pick(0m, -1234.50m, decimal.MaxValue, 0.0000000000000000000000000001m),
            Ratio = Pick(1e21, -1e-7, random.NextDouble(), 1234567.5),
            Weight = Maybe(random.NextSingle() * 1000),
            Urgent = Flag(),
            Notify = Flag(),
            Maybe = Maybe(Flag()),
            Day = Maybe(DateOnly.FromDateTime(Time())),
            Month = DateOnly.FromDateTime(Time()),
            Week = Pick(new DateOnly(2032, 1, 1), new DateOnly(2033, 1, 2), DateOnly.FromDateTime(Time())),
            Typed = DateOnly.FromDateTime(Time()),
            Time = TimeOnly.FromDateTime(Time()),
            At = Time(),
            AtDay = Time(),
            Local = DateTime.SpecifyKind(Time(), DateTimeKind.Unspecified),
            Instant = new DateTimeOffset(Time()),
            Span = Maybe(TimeSpan.FromTicks(random.NextInt64(-TimeSpan.TicksPerDay * 9, TimeSpan.TicksPerDay * 9))),
            Token = Maybe(new Guid(random.Next(), 1, 2, new byte[8])),
            Colour = Maybe(Pick(Enum.GetValues<Colour>())),
            Shade = Maybe(Pick(Enum.GetValues<Colour>())),
            Days = Pick(Days.None, Days.Weekend, Days.Mon | Days.Sun),
            OtherDays = Pick(Days.None, Days.Tue, Days.Weekend | Days.Mon),
            Colours = Some(() => Pick(Enum.GetValues<Colour>())),
            ShelfId = Maybe(random.Next(1, 5)),
            ShelfIds = [.. Some(() => random.Next(1, 5))],
            Words = Some(Text),
            Scores = Some(() => Pick("red", "a.b", "Zoë")).Distinct().ToDictionary(key => key, _ => random.Next()),
            Place = Pick(null, new Place(Text(), Maybe(2), Flag())),
            Lines = Some(() => new Line(Text(), Flag(), Time(), Some(Part), Maybe(Guid.AllBitsSet))),
        };

    private Part Part() => new(Text(), Maybe(1.50m));

    private string Text() => string.Concat(Some(() => Pick(Pieces))) + "x" + string.Concat(Some(() => Pick(Pieces)));

    // Berlin's clocks show each time of those two hours twice.
    private DateTime Time()
    {
        var twice = new DateTime(2031, 10, 26, 0, 0, 0, DateTimeKind.Utc).AddTicks(
            random.NextInt64(TimeSpan.TicksPerHour * 2)
        );
        var time = Pick(twice, DateTime.UnixEpoch.AddTicks(random.NextInt64(TimeSpan.TicksPerDay * 40_000)));
        var unit = Pick(1, TimeSpan.TicksPerMillisecond, TimeSpan.TicksPerSecond, TimeSpan.TicksPerMinute);
        return time.AddTicks(-(time.Ticks % unit));
    }

    private bool Flag() => IsFull || Pick(true, false);

    private T Pick<T>(params T[] values) => values[random.Next(IsFull ? 1 : 0, values.Length)];

    private T? Maybe<T>(T value)
        where T : struct => !IsFull && random.Next(4) == 0 ? null : value;

    private List<T> Some<T>(Func<T> next) =>
        [.. Enumerable.Range(0, random.Next(IsFull ? 1 : 0, 4)).Select(_ => next())];
}
