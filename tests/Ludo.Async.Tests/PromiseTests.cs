using System.Text.RegularExpressions;

namespace Ludo.Async.Tests;

public sealed partial class PromiseTests
{
    private readonly TaskCompletionSource<int> first = new();
    private readonly TaskCompletionSource<int> second = new();

    [Fact]
    public async Task Wait_all_gives_the_values_in_the_order_of_its_arguments()
    {
        var all = Promise.WaitAll(first.Task, second.Task);
        second.SetResult(2);
        first.SetResult(1);

        Assert.Equal([1, 2], await all);
        Assert.Empty(await Promise.WaitAll<int>());
    }

    [Fact]
    public async Task Wait_all_waits_for_every_task_and_then_fails_as_the_earliest_argument_did()
    {
        var all = Promise.WaitAll(Task.FromCanceled<int>(new CancellationToken(true)), first.Task, second.Task);
        second.SetException(new FormatException());
        Assert.False(all.IsCompleted);
        first.SetException(new TimeoutException());

        await Assert.ThrowsAsync<TimeoutException>(() => all);
    }

    [Fact]
    public async Task Wait_any_takes_the_first_outcome_even_a_failure()
    {
        var any = Promise.WaitAny(first.Task, second.Task);
        second.SetException(new FormatException());

        await Assert.ThrowsAsync<FormatException>(() => any);
        await Assert.ThrowsAsync<ArgumentException>(() => Promise.WaitAny<int>());
    }

    [Fact]
    public async Task Wait_either_tells_which_side_won_and_passes_a_failure_on()
    {
        Assert.Equal(Either.Right<int, string>("a"), await Promise.WaitEither(first.Task, Task.FromResult("a")));
        Assert.Equal("Left(1)", $"{await Promise.WaitEither(Task.FromResult(1), Task.FromResult("a"))}");
        Assert.Equal(Option.None<int>(), await Promise.WaitEither(first.Task, Task.CompletedTask));
        await Assert.ThrowsAsync<FormatException>(() =>
            Promise.WaitEither(first.Task, Task.FromException(new FormatException()))
        );
    }

    [Fact]
    public async Task A_token_ends_the_waiting_and_leaves_the_tasks_alone()
    {
        var cancelled = new CancellationToken(true);

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => Promise.WaitAll([first.Task], cancelled));
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
            Promise.WaitEither(first.Task, second.Task, cancelled)
        );
        Assert.False(first.Task.IsCompleted);
    }

    [Fact]
    public async Task On_redeem_is_called_for_any_outcome_and_at_once_for_a_finished_task()
    {
        List<TaskStatus> seen = [];
        var later = first.Task.OnRedeem(task => seen.Add(task.Status));
        _ = Task.FromResult(1).OnRedeem(task => seen.Add(task.Status));
        first.SetException(new FormatException());
        await later;

        Assert.Equal([TaskStatus.RanToCompletion, TaskStatus.Faulted], seen);
    }

    [Fact]
    public void An_option_holds_one_value_or_none()
    {
        Assert.Equal([4], Option.Some(2).Map(n => n * 2));
        Assert.Equal(7, Option.None<int>().Map(n => n * 2).GetOrElse(7));
        Assert.Throws<InvalidOperationException>(() => Option.None<string>().Get());
    }

    [Fact]
    public void Matchers_compose_and_extract()
    {
        var quit = Matcher.TextFrame.And(Matcher.EqualTo("quit").Or(Matcher.StartsWith("/q")));
        var name = Matcher.OfType<string>().And(Matcher.After("/nick ")).And(Matcher.Matches(Word()));

        Assert.Equal(
            ["quit", "/q now"],
            new SocketEvent[]
            {
                new TextFrame("quit"),
                new TextFrame("quite"),
                new BinaryFrame([]),
                new TextFrame("/q now"),
            }.SelectMany(e => quit.Match(e))
        );
        Assert.Equal(
            ["ada"],
            new object?[] { "/nick ada!", "/nick ?", "nick", 3, null }
                .SelectMany(input => name.Match(input))
                .Select(found => found.Value)
        );
    }

    [GeneratedRegex(@"^\w+")]
    private static partial Regex Word();
}
