using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Stores.Tests;

/// <summary>What holds for streams wherever they are kept.</summary>
public abstract class StreamSuite
{
    [Fact]
    public async Task Ids_rise_by_one_and_only_the_newest_events_are_kept()
    {
        await using var node = await Start("--streams.archive=3", "--streams.backlog=5");
        var numbers = node.Streams.Get<int>("numbers");
        var first = await numbers.Publish(0);
        for (var n = 1; n < 20; n++)
            Assert.Equal(first + n, await numbers.Publish(n));

        Assert.Equal([17, 18, 19], (await numbers.Archive()).Select(item => item.Data));
        Assert.Equal([19], (await numbers.Archive(1)).Select(item => item.Data));
        Assert.Equal([17, 18, 19], (await numbers.Next(first + 16)).Select(item => item.Data));
        Assert.Contains(
            "streams.archive",
            (await Assert.ThrowsAsync<MissedEventsException>(() => numbers.Next(first + 15))).Message,
            StringComparison.Ordinal
        );
        await Assert.ThrowsAsync<MissedEventsException>(() => numbers.Next(first + 20));
    }

    [Fact]
    public async Task Next_waits_for_an_event_and_can_be_cancelled()
    {
        await using var node = await Start();
        var numbers = node.Streams.Get<int>("numbers");
        using var giveUp = new CancellationTokenSource();

        var (patient, impatient) = (numbers.Next(0), numbers.Next(0, giveUp.Token));
        await giveUp.CancelAsync();
        Assert.False(patient.IsCompleted);
        await node.Streams.Get<int>("numbers").Publish(7);

        Assert.Equal(7, Assert.Single(await patient).Data);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => impatient);
    }

    [Fact]
    public async Task A_subscription_with_no_id_starts_where_it_was_asked_for()
    {
        await using var node = await Start();
        var numbers = node.Streams.Get<int>("numbers");
        await numbers.Publish(1);

        var subscription = numbers.Subscribe();
        await numbers.Publish(2);

        Assert.Equal(2, (await subscription.FirstAsync()).Data);
    }

    [Fact]
    public async Task Readers_that_join_while_many_publish_all_see_one_order_with_no_gap()
    {
        await using var node = await Start();
        var numbers = node.Streams.Get<int>("numbers");
        await numbers.Publish(-1);

        var publishers = Enumerable
            .Range(0, 4)
            .Select(p =>
                Task.Run(async () =>
                {
                    for (var n = 0; n < 1000; n++)
                        await numbers.Publish((p * 1000) + n);
                })
            )
            .ToList();
        var readers = await Task.WhenAll(
            Enumerable
                .Range(0, 8)
                .Select(_ =>
                    Task.Run(async () =>
                    {
                        var history = await numbers.Archive();
                        return history
                            .Concat(await numbers.Subscribe(history[^1].Id).Take(4001 - history.Count).ToListAsync())
                            .Select(item => item.Data)
                            .ToList();
                    })
                )
        );
        await Task.WhenAll(publishers);

        Assert.Equal(Enumerable.Range(-1, 4001), readers[0].Order());
        Assert.All(readers, seen => Assert.Equal(readers[0], seen));
    }

    [Fact]
    public async Task A_subscriber_that_stops_reading_is_dropped_at_the_limit_and_can_resume_by_id()
    {
        await using var node = await Start("--streams.backlog=10");
        var numbers = node.Streams.Get<int>("numbers");
        for (var n = 0; n < 50; n++)
            await numbers.Publish(n);
        Assert.Equal(50, (await numbers.Archive()).Count);
        await using var slow = numbers.Subscribe(0).GetAsyncEnumerator();

        for (var n = 50; n < 60; n++)
            await numbers.Publish(n);
        Assert.True(await slow.MoveNextAsync());
        await numbers.Publish(60);

        Assert.Contains(
            "streams.backlog",
            (await Assert.ThrowsAsync<MissedEventsException>(() => slow.MoveNextAsync().AsTask())).Message,
            StringComparison.Ordinal
        );
        Assert.Equal(Enumerable.Range(1, 60), (await numbers.Next(slow.Current.Id)).Select(item => item.Data));
    }

    [Fact]
    public async Task An_item_is_encoded_once_however_many_get_it()
    {
        await using var node = await Start();
        var (stream, item) = (node.Streams.Get<Counted>("counted"), new Counted());
        await stream.Publish(item);

        foreach (var batch in await Task.WhenAll(stream.Next(0), stream.Next(0)))
        {
            Assert.EndsWith(
                """{"reads":1}}""",
                System.Text.Encoding.UTF8.GetString(batch[0].ToMessage(JsonSerializerOptions.Web)),
                StringComparison.Ordinal
            );
            var serverSent = System.Text.Encoding.UTF8.GetString(batch[0].ToServerSent(JsonSerializerOptions.Web));
            Assert.Equal($"data: {{\"reads\":1}}\nid: {batch[0].Id}\n\n", serverSent);
        }
    }

    [Fact]
    public async Task A_stream_has_one_type_and_refuses_an_item_that_cannot_be_sent()
    {
        await using var node = await Start();
        var stream = node.Streams.Get<object>("things");

        await Assert.ThrowsAsync<NotSupportedException>(() => stream.Publish(typeof(int)).AsTask());
        Assert.Empty(await stream.Archive());
        await Assert.ThrowsAsync<InvalidOperationException>(() => node.Streams.Get<int>("things").Publish(1).AsTask());
    }

    private protected abstract Task<Node> Start(params string[] settings);

    private sealed class Counted
    {
        public int Reads => ++field;
    }
}

public sealed class MemoryStreamTests : StreamSuite
{
    [Fact]
    public async Task A_stream_that_nobody_uses_is_freed_and_its_old_ids_are_not_mistaken_for_new()
    {
        await using var node = await Start();
        var (idle, heard) = (node.Streams.Get<int>("idle"), node.Streams.Get<int>("heard"));
        var old = await idle.Publish(1);
        await idle.Publish(2);
        var waiting = heard.Next(0);

        node.Time.Advance(TimeSpan.FromHours(1));

        Assert.Equal(1, node.App.Host.Services.GetRequiredService<NamedStreams>().Count);
        Assert.True(await idle.Publish(3) > old + 2);
        await Assert.ThrowsAsync<MissedEventsException>(() => idle.Next(old));
        await heard.Publish(4);
        Assert.Equal(4, Assert.Single(await waiting).Data);
    }

    private protected override Task<Node> Start(params string[] settings) => Node.Start(settings);
}
