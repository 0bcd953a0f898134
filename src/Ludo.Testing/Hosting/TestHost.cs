using System.Reflection;
using System.Text.Json;
using Ludo.Extensibility;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Ludo.Testing;

/// <summary>Builds an application as its program would, and then isolates it.</summary>
internal static class TestHost
{
    public static WebApplication Build(
        Assembly application,
        TestOptions options,
        MemoryTransport transport,
        TestLog log,
        FakeClock? clock
    )
    {
        string[] args =
        [
            "--test.freshDatabases=true",
            "--mail.smtp=mock",
            $"--application.namespace=test-{Guid.NewGuid():N}",
            .. JsonSerializer.Deserialize<string[]>(Environment.GetEnvironmentVariable("_LUDO_TEST_SETTINGS") ?? "[]")!,
            .. options.Fixtures.Count == 0
                ? (string[])[]
                : [$"--fixtures.initial={string.Join(',', options.Fixtures)}"],
            .. options.Settings.Select(setting => $"--{setting.Key}={setting.Value}"),
            $"--urls=http://127.0.0.1:{MemoryTransport.Port}{(options.RealPort ? ";http://127.0.0.1:0" : "")}",
        ];
        var overrides = new SimpleModule([
            .. clock is null ? (Binding[])[] : [Module.Bind<TimeProvider>().To(clock)],
            .. options.Bindings,
        ]);
        return ApplicationHost.Build(application, LudoMode.Test, args, Configure, overrides);

        void Configure(WebApplicationBuilder builder)
        {
            builder.Logging.ClearProviders().AddProvider(log);
            builder
                .Services.AddSingleton<IConnectionListenerFactory>(transport)
                .AddSingleton<IStartupFilter>(transport);
            var queries = new QueryRecorder();
            builder
                .Services.AddSingleton(queries)
                .AddSingleton<IQueryObserver>(queries)
                .AddSingleton<IStartupFilter>(queries);
            builder.Services.AddSingleton<IHostLifetime, NoSignalsLifetime>();
        }
    }

    // Ctrl+C is for the test runner.
    private sealed class NoSignalsLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
