using System.Diagnostics;
using System.Reflection;
using System.Runtime.Loader;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Ludo.Cli.Scripting;

/// <summary>Puts the console into an application's host, through the events that .NET gives to tools.</summary>
/// <remarks>It runs in the application's process and uses nothing of Ludo, so their versions need not agree.</remarks>
internal sealed class ConsoleHook(string? code, TextWriter output)
    : IObserver<DiagnosticListener>,
        IObserver<KeyValuePair<string, object?>>
{
    private const string HooksVariable = "DOTNET_STARTUP_HOOKS";
    private const string CodeVariable = "_LUDO_CONSOLE_CODE";

    private static string ToolAssembly => typeof(ConsoleHook).Assembly.Location;

    /// <summary>The environment that makes a program run some code, or with none open the prompt.</summary>
    public static Dictionary<string, string?> Variables(string? code) =>
        new() { [HooksVariable] = ToolAssembly, [CodeVariable] = code is "" ? " " : code };

    public static void Attach()
    {
        var hook = new ConsoleHook(Environment.GetEnvironmentVariable(CodeVariable), Console.Out);

        // A program that the application starts is no console.
        Environment.SetEnvironmentVariable(HooksVariable, null);
        AssemblyLoadContext.Default.Resolving += Resolve;
        DiagnosticListener.AllListeners.Subscribe(hook);

        // The log keeps the writer that it finds at the start, which leaves standard output to the results.
        Console.SetOut(Console.Error);
    }

    public void OnNext(DiagnosticListener value)
    {
        if (value.Name == "Microsoft.Extensions.Hosting")
            value.Subscribe(this);
    }

    public void OnNext(KeyValuePair<string, object?> value)
    {
        if (value.Value is IHostBuilder builder)
            builder.ConfigureServices((_, services) => services.AddSingleton<IHostLifetime>(CreateLifetime));
    }

    public void OnCompleted() { }

    public void OnError(Exception error) { }

    private static Assembly? Resolve(AssemblyLoadContext context, AssemblyName name)
    {
        var tool = Path.GetDirectoryName(ToolAssembly)!;
        var paths = new[] { Path.Combine(tool, "scripting"), tool }.Select(folder =>
            Path.Combine(folder, $"{name.Name}.dll")
        );
        return paths.FirstOrDefault(File.Exists) is { } path ? context.LoadFromAssemblyPath(path) : null;
    }

    private ConsoleHostLifetime CreateLifetime(IServiceProvider services) => new(services, code, output);
}
