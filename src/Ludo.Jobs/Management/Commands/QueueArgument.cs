namespace Ludo.Jobs;

/// <summary>Checks a queue's name on the command line.</summary>
internal static class QueueArgument
{
    /// <summary>An unknown name is only a warning, since a queue that no class names is unknown while empty.</summary>
    /// <exception cref="LudoException">It cannot be a queue's name.</exception>
    public static void Check(string name, IReadOnlyList<QueueInfo> known, TerminalText errors)
    {
        if (QueueNames.Error(name) is { } rule)
            throw new LudoException(JobsDiagnostics.Usage, $"'{name}' cannot be a queue. {rule}");
        if (known.Any(queue => queue.Name == name))
            return;
        var fix = Suggestions.DidYouMean(name, known.Select(queue => queue.Name), "'jobs queues' lists the queues.");
        errors.Line($"warning: No job class names the queue '{name}', and no job waits in it. {fix}");
    }
}
