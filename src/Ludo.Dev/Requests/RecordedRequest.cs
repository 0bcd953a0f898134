namespace Ludo.Dev;

/// <summary>One request, as <c>/@requests</c> shows it. Its secrets are masked already.</summary>
internal sealed record RecordedRequest
{
    /// <summary>Its number, which counts up through one <c>ludo run</c>.</summary>
    public required long Id { get; init; }

    public required DateTime StartedAt { get; init; }

    public required string Method { get; init; }

    public required string Path { get; init; }

    /// <summary>The route's pattern and its action. It is empty if no route matched.</summary>
    public required string Route { get; init; }

    public required int Status { get; init; }

    public required TimeSpan Duration { get; init; }

    /// <summary>False while its response is being sent, as for an open socket.</summary>
    public required bool HasEnded { get; init; }

    /// <summary>Each is a name and a value.</summary>
    public required IReadOnlyList<string[]> Parameters { get; init; }

    /// <summary>In the order in which each first ran.</summary>
    public required IReadOnlyList<RecordedQuery> Queries { get; init; }

    /// <summary>How many queries it ran, including those past the limit of <see cref="Queries"/>.</summary>
    public required int QueryCount { get; init; }

    public static RecordedRequest Read(BinaryReader input) =>
        new()
        {
            Id = input.ReadInt64(),
            StartedAt = DateTime.FromBinary(input.ReadInt64()),
            Method = input.ReadString(),
            Path = input.ReadString(),
            Route = input.ReadString(),
            Status = input.ReadInt32(),
            Duration = TimeSpan.FromTicks(input.ReadInt64()),
            HasEnded = input.ReadBoolean(),
            Parameters = ReadList(input, () => new[] { input.ReadString(), input.ReadString() }),
            Queries = ReadList(input, () => RecordedQuery.Read(input)),
            QueryCount = input.ReadInt32(),
        };

    public void Write(BinaryWriter output)
    {
        output.Write(Id);
        output.Write(StartedAt.ToBinary());
        Array.ForEach([Method, Path, Route], output.Write);
        output.Write(Status);
        output.Write(Duration.Ticks);
        output.Write(HasEnded);
        output.Write(Parameters.Count);
        foreach (var parameter in Parameters)
            Array.ForEach(parameter, output.Write);
        output.Write(Queries.Count);
        foreach (var query in Queries)
            query.Write(output);
        output.Write(QueryCount);
    }

    /// <summary>How often a query's SQL ran, from any line. A statement that writes gives 0.</summary>
    public int TimesRead(RecordedQuery query) =>
        query.IsRead ? Queries.Where(other => other.Sql == query.Sql).Sum(other => other.Count) : 0;

    private static List<T> ReadList<T>(BinaryReader input, Func<T> read) =>
        [.. Enumerable.Range(0, input.ReadInt32()).Select(_ => read())];
}
