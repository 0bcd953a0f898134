using System.Text.Json.Serialization;

namespace Benchmarks;

/// <summary>The small JSON object.</summary>
public sealed record Greeting(string Message);

/// <summary>The values of a path and a query, sent back as JSON.</summary>
public sealed record Post(long Id, string Slug, int Page, IReadOnlyList<string> Tags);

/// <summary>A row of the page, whose text needs escaping.</summary>
public sealed record Row(long Id, string Text)
{
    public static readonly Row[] Few = Make(13);
    public static readonly Row[] Many = Make(10_000);

    private static Row[] Make(int count) =>
        [.. Enumerable.Range(1, count).Select(id => new Row(id, $"Row {id}: nuts & <bolts> of many sizes"))];
}

/// <summary>What is broadcast: its place in the series, and the monotonic clock when it was published.</summary>
public sealed record Notice(int Number, long Sent);

/// <summary>The form of the form post.</summary>
public sealed record OrderForm(
    [Length(3, 80)] string Name,
    [EmailAddress] string Email,
    [Range(1, 20)] int Count,
    DateOnly Due,
    bool Gift
);

/// <summary>A row of the form with many fields.</summary>
public sealed record LineForm(string Name, [Range(1, 20)] int Count);

/// <summary>What the runner asks every server, to tell what a load cost it.</summary>
public sealed record Usage(long AllocatedBytes, long HeapBytes)
{
    public static Usage Now(bool collect)
    {
        if (collect)
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        return new(GC.GetTotalAllocatedBytes(precise: true), GC.GetTotalMemory(forceFullCollection: false));
    }
}

[JsonSourceGenerationOptions(System.Text.Json.JsonSerializerDefaults.Web)]
[JsonSerializable(typeof(Greeting))]
[JsonSerializable(typeof(Notice))]
[JsonSerializable(typeof(Post))]
[JsonSerializable(typeof(Usage))]
public sealed partial class BenchmarkJson : JsonSerializerContext;
