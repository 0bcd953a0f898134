namespace Ludo.Cli;

internal sealed class JobsCommand(Terminal terminal)
    : ConfCommand("jobs", "List the queued jobs that have failed. 'retry ID' or 'discard ID' before DIR settles one, and 'all' stands for every id.")
{
    private string[] words = [];

    public override string[] TakeSettings(string[] args)
    {
        var rest = base.TakeSettings(args);
        if (rest is not [var name, "retry" or "discard", .. var others]) return rest;
        words = [rest[1], .. others.Take(1)];
        return [name, .. others.Skip(1)];
    }

    protected override Task<int> Run(Application application, string[] settings, CancellationToken cancellation) =>
        ProgramCall.Run(application, "Ludo.Jobs", [Name, .. words, .. settings], terminal, cancellation);
}
