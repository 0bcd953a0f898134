using System.Net.WebSockets;

namespace Ludo.Production.Tests;

public sealed class SigtermTests(SigtermTests.StoppedDepot stop) : IClassFixture<SigtermTests.StoppedDepot>
{
    [Fact]
    public void Readiness_fails_at_once() =>
        Assert.Equal(("200 ready", "503 stopping"), (stop.ReadyBefore, stop.ReadyAfter));

    [Fact]
    public void New_requests_are_served_during_the_delay() => Assert.Equal("200 Hello, Ada.", stop.DuringDelay);

    [Fact]
    public void New_requests_are_refused_after_the_delay() => Assert.IsType<HttpRequestException>(stop.AfterDelay);

    [Fact]
    public void A_suspended_request_is_released() => Assert.Equal(503, stop.SuspendedStatus);

    [Fact]
    public void A_socket_is_closed() => Assert.Equal(WebSocketCloseStatus.EndpointUnavailable, stop.SocketStatus);

    [Fact]
    public void A_running_request_is_finished() => Assert.Equal("200 done", stop.SlowReply);

    [Fact]
    public void The_hooks_run_after_the_jobs_have_ended() => Assert.EndsWith("The job ended\nThe hook ran\n", stop.Log);

    [Fact]
    public void The_program_ends_without_an_error()
    {
        Assert.Equal(0, stop.ExitStatus);
        Assert.DoesNotContain(" ERROR ", stop.Log);
    }

    /// <summary>Sends SIGTERM to a busy Depot, and keeps what each of its clients saw.</summary>
    public sealed class StoppedDepot : IAsyncLifetime
    {
        public string ReadyBefore { get; private set; } = "";
        public string ReadyAfter { get; private set; } = "";
        public string DuringDelay { get; private set; } = "";
        public Exception? AfterDelay { get; private set; }
        public int SuspendedStatus { get; private set; }
        public WebSocketCloseStatus? SocketStatus { get; private set; }
        public string SlowReply { get; private set; } = "";
        public int ExitStatus { get; private set; }
        public string Log { get; private set; } = "";

        public async ValueTask InitializeAsync()
        {
            using var depot = await Depot.Start("--application.stopDelay=3s");
            using var socket = await Depot.Socket(depot.Address, "/echo");
            var suspended = depot.Send("/suspended");
            await depot.Process.Line("Suspending");
            var slow = depot.Send("/slow?gate=gate");
            await depot.Process.Line("Working");
            ReadyBefore = $"{await depot.Send("/@health/ready")}";

            await depot.Process.Signal("TERM");
            do
            {
                ReadyAfter = $"{await depot.Send("/@health/ready")}";
            } while (ReadyAfter == ReadyBefore);
            DuringDelay = $"{await depot.Send("/hello/Ada")}";

            SuspendedStatus = (await suspended).Status;
            var closing = await socket.ReceiveAsync(new ArraySegment<byte>(new byte[8]), default);
            SocketStatus = closing.CloseStatus;
            await socket.CloseAsync(WebSocketCloseStatus.NormalClosure, "", default);
            AfterDelay = await Record.ExceptionAsync(() => depot.Send("/hello/Ada"));

            depot.Files["gate"] = "";
            SlowReply = $"{await slow}";
            depot.Files["gate.job"] = "";
            ExitStatus = await depot.Process.Exit();
            Log = depot.Process.Output;
        }

        public ValueTask DisposeAsync() => default;
    }
}
