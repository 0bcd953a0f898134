using System.IO.Pipes;
using System.Reflection;
using System.Reflection.Metadata;
using System.Runtime.InteropServices;
using System.Runtime.Loader;
using Ludo.CompilerServices;
using Ludo.Extensibility;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Ludo.Dev;

/// <summary>
/// The worker's side. It runs one image after another, each in a load context of its own, while the libraries stay
/// loaded and compiled.
/// </summary>
internal sealed class WorkerHost(WorkerChannel channel)
{
    private static readonly TimeSpan DrainTimeout = TimeSpan.FromSeconds(1);

    private readonly string[] args = Environment.GetCommandLineArgs()[1..];
    private (AssemblyLoadContext Context, WebApplication? App)? running;

    /// <summary>Takes over the process, unless the application has its own <c>Main</c>, which then runs.</summary>
    public static void Attach()
    {
        var pipe = new NamedPipeClientStream(
            ".",
            TakeVariable(WorkerChannel.PipeVariable)!,
            PipeDirection.InOut,
            PipeOptions.CurrentUserOnly
        );
        pipe.Connect(TimeSpan.FromSeconds(30));
        var channel = new WorkerChannel(pipe);

        // A program that the application starts is not a worker.
        var hooks = TakeVariable("DOTNET_STARTUP_HOOKS")!.Split(Path.PathSeparator).SkipLast(1);
        if (hooks.Any())
            Environment.SetEnvironmentVariable("DOTNET_STARTUP_HOOKS", string.Join(Path.PathSeparator, hooks));
        if (TakeVariable(WorkerChannel.OwnMainVariable) is not null)
        {
            OwnMainObserver.Attach(channel);
            return;
        }

        // Ctrl+C reaches every process of the terminal, and ludo run does the stopping.
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, static signal => signal.Cancel = true);
        new WorkerHost(channel).Serve();
        Environment.Exit(0);
    }

    private static string? TakeVariable(string variable)
    {
        var value = Environment.GetEnvironmentVariable(variable);
        Environment.SetEnvironmentVariable(variable, null);
        return value;
    }

    // The runtime refuses while a debugger is attached, and for optimized code.
    private static bool TryApply(Assembly assembly, CodePatch patch)
    {
        try
        {
            MetadataUpdater.ApplyUpdate(assembly, patch.Metadata, patch.Code, patch.Symbols);
            return true;
        }
        catch (Exception exception) when (exception is NotSupportedException or InvalidOperationException)
        {
            return false;
        }
    }

    // Signals are handled in turn, apart from the reading, so that an application that hangs cannot keep this process
    // from ending with ludo run.
    private void Serve()
    {
        var work = Task.CompletedTask;
        while (channel.Receive() is { } signal)
        {
            var image = signal == Signal.Start ? ProgramImage.Read(channel.Input) : null;
            work = work.ContinueWith(_ => Handle(image), TaskScheduler.Default).Unwrap();
        }

        work.ContinueWith(_ => Stop(), TaskScheduler.Default).Unwrap().Wait(WorkerProcess.TimeToStop);
    }

    // This code runs against the application's copy of Ludo. With no reply, ludo run would wait for ever.
    private async Task Handle(ProgramImage? image)
    {
        try
        {
            await (image is null ? StopAndReply() : Start(image));
        }
        catch (Exception exception)
        {
            await Console.Error.WriteLineAsync(
                IsVersionMismatch(exception)
                    ? "error LUDO5034: This application has another version of Ludo than this command. "
                        + "Run 'ludo upgrade', or serve it with 'dotnet run'."
                    : exception.ToString()
            );
            Environment.Exit(1);
        }
    }

    private static bool IsVersionMismatch(Exception exception) =>
        exception is MissingMemberException or TypeLoadException
        && exception.TargetSite?.Module == typeof(WorkerHost).Module;

    private async Task Start(ProgramImage image)
    {
        var context = new AssemblyLoadContext("Application", isCollectible: true);
        running = (context, null);
        var root = Environment.CurrentDirectory;
        var locations = new FrameLocations();
        ApplicationManifest? manifest = null;
        try
        {
            var assembly = context.LoadFromStream(new MemoryStream(image.Assembly), new MemoryStream(image.Symbols));
            if (image.Patch is not null && !TryApply(assembly, image.Patch))
            {
                channel.Send(Signal.PatchRefused);
                return;
            }

            locations = new FrameLocations(assembly, image.Patch);
            using var reflection = context.EnterContextualReflection();
            manifest = ApplicationHost.ManifestOf(assembly);
            var app = StandaloneApplication.Build(
                manifest,
                ConfigurationLoader.Load(root, LudoMode.Dev, args, manifest),
                args,
                builder =>
                {
                    new DevServices(locations).AddTo(builder.Services);
                    builder.Services.AddSingleton<IHostLifetime, NoSignalsLifetime>();
                }
            );
            running = (context, app);
            await ListenAddress.Start(app);
            channel.SendStarted(app.Urls.First(), app.Services);
        }
        catch (Exception exception) when (!IsVersionMismatch(exception))
        {
            // ludo run prints an error in the files, along with any others that they have.
            if (exception is not LudoException)
                await Console.Error.WriteLineAsync(exception.ToString());
            var report = ExceptionPage.For(root, exception, null, locations);

            // A start stops at its first error, and the conf may have more.
            if (report.Causes is [var cause] && manifest is not null)
            {
                var confDiagnostics = AppDiagnostic.Of(ConfCheck.Run(root, args, manifest));
                report = report with
                {
                    Causes = confDiagnostics.Contains(cause) ? confDiagnostics : [cause, .. confDiagnostics],
                };
            }

            channel.Send(Signal.Failed, report.Write);
        }
    }

    private async Task StopAndReply()
    {
        await Stop();
        channel.Send(Signal.Stopped);
    }

    private async Task Stop()
    {
        if (running is not var (context, app))
            return;
        running = null;
        try
        {
            using var timeout = new CancellationTokenSource(DrainTimeout);
            await using (app)
                await (app?.StopAsync(timeout.Token) ?? Task.CompletedTask);
        }
        catch (Exception exception)
        {
            await Console.Error.WriteLineAsync($"The application did not stop cleanly: {exception}");
        }

        // Unloading takes two collections, and is best effort: a library's static cache can hold the context forever.
        context.Unload();
        _ = Task.Delay(500).ContinueWith(static _ => Collect(), TaskScheduler.Default);
    }

    private static void Collect()
    {
        GC.Collect();
        GC.WaitForPendingFinalizers();
        GC.Collect();
    }
}
