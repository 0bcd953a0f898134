using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;
using Ludo.Extensibility;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Testing;

/// <summary>
/// An application that is running for one test, in test mode and in memory. Any number can run at once.
/// </summary>
/// <remarks>
/// Each has its own new databases, mailbox, clock, and names on a cache server. Disposing it stops it and deletes the
/// databases.
/// </remarks>
public sealed class TestApp : IAsyncDisposable
{
    private readonly WebApplication host;
    private readonly FakeClock? clock;
    private readonly AsyncServiceScope scope;
    private readonly ConcurrentQueue<TestClient> clients = new();
    private readonly ConcurrentQueue<AsyncServiceScope> otherScopes = new();
    private int isDisposed;

    private TestApp(WebApplication host, MemoryTransport transport, TestLog log, FakeClock? clock, TimeSpan timeout)
    {
        this.host = host;
        Transport = transport;
        Recorder = log;
        Queries = host.Services.GetRequiredService<QueryRecorder>();
        this.clock = clock;
        WaitTimeout = timeout;
        scope = host.Services.CreateAsyncScope();
        var local = ApplicationHost.LocalUrlOf(host);
        var real = host.Urls.Select(url => new Uri(url)).FirstOrDefault(url => url.Port != MemoryTransport.Port);
        Address = real is null ? local : new Uri(real, local.AbsolutePath);
        Client = NewClient();
    }

    /// <summary>
    /// Its root, with any <c>http.path</c>. A browser can reach it only with <see cref="TestOptions.RealPort"/>.
    /// </summary>
    public Uri Address { get; }

    /// <summary>One visitor.</summary>
    public TestClient Client { get; }

    /// <summary>The application's <see cref="TimeProvider"/>, which stands still until it is moved.</summary>
    public FakeClock Clock =>
        clock
        ?? throw new InvalidOperationException(
            "This application runs on the real clock. Leave RealTime out of its options."
        );

    /// <summary>Its services, in a scope that lasts as long as the test.</summary>
    public IServiceProvider Services => scope.ServiceProvider;

    /// <summary>What it has logged so far, oldest first.</summary>
    public IReadOnlyList<LogEntry> Log => Recorder.Entries;

    internal MemoryTransport Transport { get; }

    internal TestLog Recorder { get; }

    internal QueryRecorder Queries { get; }

    internal TimeSpan WaitTimeout { get; }

    /// <summary>Starts the one application that the test project refers to.</summary>
    /// <exception cref="LudoException">The application has an error that stops its start.</exception>
    public static Task<TestApp> Start(TestOptions? options = null) => Start(TestedProject.Only(), options ?? new());

    /// <summary>Starts the application that declares <typeparamref name="TAnyClass"/>.</summary>
    /// <exception cref="LudoException">The application has an error that stops its start.</exception>
    public static Task<TestApp> Start<TAnyClass>(TestOptions? options = null) =>
        Start(typeof(TAnyClass).Assembly, options ?? new());

    /// <summary>Another visitor, with no cookies yet.</summary>
    public TestClient NewClient()
    {
        var client = new TestClient(this);
        clients.Enqueue(client);
        return client;
    }

    /// <summary>One of its services, such as a database context, <c>IFixtures</c> or the <c>Mailbox</c>.</summary>
    public T Get<T>()
        where T : class => Services.GetRequiredService<IInjector>().InstanceOf<T>();

    /// <summary>
    /// One of its services as a new request would get it, such as a context that has read nothing yet.
    /// </summary>
    /// <remarks>
    /// The context of <see cref="Get{T}"/> answers with the entities that it read before, as they were.
    /// </remarks>
    public T GetFresh<T>()
        where T : class
    {
        var another = host.Services.CreateAsyncScope();
        otherScopes.Enqueue(another);
        return another.ServiceProvider.GetRequiredService<IInjector>().InstanceOf<T>();
    }

    /// <summary>The full URL of a path or of a call of <c>Routes</c>.</summary>
    public string Url(Link link) => link.In(this).AbsoluteUri;

    /// <summary>
    /// Waits for what the application does in the background, such as mail from a queued job: polls until the result is
    /// not null or false.
    /// </summary>
    /// <exception cref="TimeoutException">
    /// It never was. The message has the application's warnings and errors.
    /// </exception>
    public Task<T> Until<T>(Func<T?> probe) => Until(() => Task.FromResult(probe()));

    /// <inheritdoc cref="Until{T}(Func{T})"/>
    [OverloadResolutionPriority(1)]
    public Task<T> Until<T>(Func<ValueTask<T?>> probe) => Until(() => probe().AsTask());

    /// <inheritdoc cref="Until{T}(Func{T})"/>
    [OverloadResolutionPriority(2)]
    public async Task<T> Until<T>(Func<Task<T?>> probe)
    {
        using var timeout = new CancellationTokenSource(WaitTimeout);
        while (!timeout.IsCancellationRequested)
        {
            if (await probe() is { } result and not false)
                return result;
            await Task.Delay(10);
        }

        throw TimeoutError("What the test waits for has not happened");
    }

    /// <summary>Stops the application, which runs its stop hooks.</summary>
    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref isDisposed, 1) == 1)
            return;
        foreach (var client in clients)
            client.Close();
        await using (host)
        {
            foreach (var each in otherScopes.Append(scope))
                await each.DisposeAsync();

            // A stop hook or a time limit may be waiting on the clock, which nobody else will move now.
            var stopped = Task.Run(() => host.StopAsync());
            while (await Task.WhenAny(stopped, Task.Delay(100)) != stopped)
                clock?.Advance("100ms");
            await stopped;
        }
    }

    /// <summary>
    /// Whether a URL is this application's, by its own address or by the one that it puts in absolute links.
    /// </summary>
    internal bool Owns(Uri url)
    {
        if (url.Authority == Address.Authority)
            return true;

        var baseUrl = Get<IConfiguration>()["application.baseUrl"];
        return Uri.TryCreate(baseUrl, UriKind.Absolute, out var own) && url.Authority == own.Authority;
    }

    internal TimeoutException TimeoutError(string message) =>
        new($"{message} in {(Duration)WaitTimeout}.{clock?.Describe()}{Recorder.DescribeWarningsAndErrors()}");

    private static async Task<TestApp> Start(Assembly application, TestOptions options)
    {
        var transport = new MemoryTransport();
        var log = new TestLog();
        var clock = options.RealTime
            ? null
            : new FakeClock(options.Now ?? DateTimeOffset.UtcNow, options.Patience.TimeSpan);

        // On the pool, since a start blocks, and a test framework's context may have few threads.
        return await Task.Run(async () =>
        {
            var host = TestHost.Build(application, options, transport, log, clock);
            try
            {
                await host.StartAsync();
                return new TestApp(host, transport, log, clock, options.Patience.TimeSpan);
            }
            catch
            {
                await host.DisposeAsync();
                throw;
            }
        });
    }
}
