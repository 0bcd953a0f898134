namespace Ludo.Cli;

/// <summary>
/// A command that queries a running application: the one at <c>--url</c>, else that of <c>ludo start</c>, else at the
/// conf's port.
/// </summary>
internal abstract class MonitorCommand : ConfCommand
{
    private readonly string flag;
    private readonly List<string> url = [];
    private bool hasFlag;

    protected MonitorCommand(string name, string description, string flag)
        : base(name, description)
    {
        this.flag = flag;
        Add(
            new System.CommandLine.Option<string>("--url")
            {
                Description = "The application's address.",
                HelpName = "URL",
            }
        );
    }

    public override string[] TakeSettings(string[] args)
    {
        hasFlag = args.Contains(flag);
        url.AddRange(
            args.Index()
                .Select(each => each.Item == "--url" ? $"--url={args.ElementAtOrDefault(each.Index + 1)}" : each.Item)
                .Where(word => word.StartsWith("--url=", StringComparison.Ordinal))
        );
        return base.TakeSettings([.. args.Where(word => word != flag)]);
    }

    protected abstract Task Print(StatusClient client, bool hasFlag);

    protected sealed override async Task<int> Run(
        Application application,
        string[] settings,
        CancellationToken cancellation
    )
    {
        string[] started = [];
        if (url.Count == 0 && BackgroundServer.Find(application) is { Url: not null } server)
            started =
            [
                $"--urls={server.Url}",
                $"--http.path={server.Prefix}",
                $"--{StatusEndpoints.Key}={server.StatusKey}",
            ];
        await Print(StatusClient.For(application.Folder, application.Name, [.. started, .. settings, .. url]), hasFlag);
        return CommandLine.Success;
    }
}
