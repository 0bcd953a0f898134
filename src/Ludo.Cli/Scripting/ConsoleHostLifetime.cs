using System.Globalization;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Ludo.Cli.Scripting;

/// <summary>
/// Runs the console where the host would start, and then ends the process. So the services are ready, but no port is
/// opened and no job is run.
/// </summary>
internal sealed class ConsoleHostLifetime(IServiceProvider services, string? code, TextWriter output) : IHostLifetime
{
    public async Task WaitForStartAsync(CancellationToken cancellationToken)
    {
        Console.SetOut(output);
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        CultureInfo.CurrentUICulture = CultureInfo.InvariantCulture;
        bool succeeded;
        await using (var scope = services.CreateAsyncScope())
            succeeded = await Run(new ScriptSession(scope.ServiceProvider));
        await ((IAsyncDisposable)services).DisposeAsync();
        Environment.Exit(succeeded ? 0 : 1);
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    // As a script does, piped input stops at its first failure.
    private static async Task<bool> RunInput(ScriptSession session)
    {
        var statement = "";
        while (await Console.In.ReadLineAsync() is { } line)
        {
            statement += line + "\n";
            if (!ScriptSession.IsComplete(statement))
                continue;
            if (!await session.Run(statement))
                return false;
            statement = "";
        }

        return statement.Length == 0 || await session.Run(statement);
    }

    private async Task<bool> Run(ScriptSession session)
    {
        if (code is not null)
            return await session.Run(code);
        if (Console.IsInputRedirected || Console.IsOutputRedirected || Console.WindowWidth == 0)
            return await RunInput(session);

        await InteractivePrompt.Run(session);
        return true;
    }
}
