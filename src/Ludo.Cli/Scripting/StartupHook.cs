using Ludo.Cli.Scripting;

/// <summary>
/// For <c>ludo console</c>, the runtime calls this in the application's process, before its <c>Main</c>. It must have
/// this name and no namespace.
/// </summary>
internal static class StartupHook
{
    public static void Initialize() => ConsoleHook.Attach();
}
