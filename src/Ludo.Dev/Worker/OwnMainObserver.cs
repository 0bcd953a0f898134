using System.Diagnostics;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Hosting.Server.Features;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Ludo.Dev;

/// <summary>
/// Follows an application that has its own <c>Main</c>, through the events that .NET's host gives to tools. It runs
/// once in a process.
/// </summary>
internal sealed class OwnMainObserver(WorkerChannel channel)
    : IObserver<DiagnosticListener>,
        IObserver<KeyValuePair<string, object?>>
{
    private IHostApplicationLifetime? lifetime;

    public static void Attach(WorkerChannel channel)
    {
        var observer = new OwnMainObserver(channel);
        DiagnosticListener.AllListeners.Subscribe(observer);
        AppDomain.CurrentDomain.UnhandledException += (_, failure) =>
            channel.Send(
                Signal.Failed,
                ExceptionPage.For(Environment.CurrentDirectory, (Exception)failure.ExceptionObject, null).Write
            );
        new Thread(observer.StopWhenTold) { IsBackground = true }.Start();
    }

    public void OnNext(DiagnosticListener value)
    {
        if (value.Name == "Microsoft.Extensions.Hosting")
            value.Subscribe(this);
    }

    public void OnNext(KeyValuePair<string, object?> value)
    {
        if (value.Value is IHostBuilder builder)
            builder.ConfigureServices((_, services) => new DevServices(new FrameLocations()).AddTo(services));
        if (value.Value is not IHost { Services: var built } || built.GetService<IServer>() is not { } server)
            return;
        lifetime = built.GetRequiredService<IHostApplicationLifetime>();
        lifetime.ApplicationStarted.Register(() =>
            channel.SendStarted(server.Features.Get<IServerAddressesFeature>()!.Addresses.First(), built)
        );
    }

    public void OnCompleted() { }

    public void OnError(Exception error) { }

    private void StopWhenTold()
    {
        channel.Receive();
        lifetime?.StopApplication();
        if (lifetime is not null)
            Thread.Sleep(WorkerProcess.TimeToStop);
        Environment.Exit(0);
    }
}
