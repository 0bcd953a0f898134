using System.Threading.Channels;
using Microsoft.Extensions.Time.Testing;

namespace Ludo.TestKit;

/// <summary>A fake clock that tells when a timer has been set, so that it is not moved too early.</summary>
public sealed class TestClock : FakeTimeProvider
{
    /// <summary>Only a test that has already failed waits this long.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(40);

    private readonly Channel<TimeSpan> set = Channel.CreateUnbounded<TimeSpan>();

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        var timer = base.CreateTimer(callback, state, dueTime, period);
        set.Writer.TryWrite(dueTime);
        return timer;
    }

    /// <summary>Waits until a timer is set, and gives for how long.</summary>
    public Task<TimeSpan> NextTimer() => set.Reader.ReadAsync().AsTask().WaitAsync(Patience);

    public async Task WaitForTimer(Duration due)
    {
        while (await NextTimer() != due.TimeSpan)
            continue;
    }

    /// <summary>Waits until something is waiting for that long, then lets that time pass.</summary>
    public async Task Pass(Duration due)
    {
        await WaitForTimer(due);
        Advance(due);
    }
}
