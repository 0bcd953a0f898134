using PrettyPrompt;
using PrettyPrompt.Consoles;

namespace Ludo.Cli.Scripting;

/// <summary>Reads code from a terminal, with editing and a history that lasts.</summary>
internal sealed class InteractivePrompt : PromptCallbacks
{
    private const string Exit = "exit";

    public static async Task Run(ScriptSession session)
    {
        var names = string.Join(", ", [.. session.Scope.Contexts.Keys, "config", "services", "Get<T>()"]);
        Console.WriteLine($"C# in {session.Scope.Name}, with {names}. Type {Exit} or press Ctrl+D to leave.");

        // Git ignores this folder, and the program runs in the application's.
        var history = Path.Combine(Directory.CreateDirectory(".ludo").FullName, "console-history");
        await using var prompt = new Prompt(history, new InteractivePrompt());
        while (true)
        {
            var input = await prompt.ReadLineAsync();
            if (input is KeyPressCallbackResult || input.Text.Trim() == Exit)
                return;
            if (input.IsSuccess)
                await session.Run(input.Text);
        }
    }

    protected override IEnumerable<(KeyPressPattern Pattern, KeyPressCallbackAsync Callback)> GetKeyPressCallbacks() =>
        [(new KeyPressPattern(ConsoleModifiers.Control, ConsoleKey.D), LeaveIfEmpty)];

    // Enter starts a new line while the code is unfinished.
    protected override Task<KeyPress> TransformKeyPressAsync(
        string text,
        int caret,
        KeyPress keyPress,
        CancellationToken cancellationToken
    )
    {
        var isEnter = keyPress.ConsoleKeyInfo is { Key: ConsoleKey.Enter, Modifiers: 0 };
        var newLine = new KeyPress(new ConsoleKeyInfo('\n', ConsoleKey.Enter, shift: true, alt: false, control: false));
        return Task.FromResult(isEnter && !ScriptSession.IsComplete(text) ? newLine : keyPress);
    }

    private static Task<KeyPressCallbackResult?> LeaveIfEmpty(string text, int caret, CancellationToken cancellation) =>
        Task.FromResult(text.Length == 0 ? new KeyPressCallbackResult("", null) : null);
}
