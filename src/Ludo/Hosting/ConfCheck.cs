using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Logging.Abstractions;

namespace Ludo;

/// <summary>Finds every mistake in the conf and messages files without starting anything. A start stops at the first.</summary>
internal sealed class ConfCheck
{
    private ConfSource source = new([]);

    private ConfCheck()
    {
    }

    public List<LudoException> Errors { get; } = [];

    /// <summary>Whole lines, as the log shows them.</summary>
    public List<string> Warnings { get; } = [];

    public static ConfCheck Run(string rootPath, string[] args)
    {
        var check = new ConfCheck();
        try
        {
            check.Check(ConfigurationLoader.Load(rootPath, LudoMode.Dev, args, isPartial: true));
        }
        catch (LudoException unreadable)
        {
            check.Errors.Add(unreadable);
        }

        return check;
    }

    private void Check(LoadedConfiguration conf)
    {
        source = conf.Source;
        Errors.AddRange(conf.Unresolved);
        Warnings.AddRange(conf.Warnings);

        Read(config => config.GetNumber("http.cacheControl", 0));
        Read(config => config.GetFlag("http.useETag", false));
        Read(config => config.GetFlag("http.compression", false));
        Read(config => ListenAddress.Urls(config, LudoMode.Dev));
        Read(config => ConsoleLog.Levels(config));
        Read(config => ConsoleLog.Formatter(config, LudoMode.Dev));
        Read(config => new GracefulStop(config).Dispose());
        Read(config => _ = new AllowedHosts(config));
        Read(config => _ = new SameOrigin(config));
        Read(config => _ = new SecurityHeaders(config));
        Read(config => _ = new CookieSettings(config, new SecretBox(config)));
        Read(config => _ = new InputLimits(config, conf.Environment));
        Read(config => _ = new ServerSentSettings(config));
        Read(config => _ = new SocketSettings(config, NullLoggerFactory.Instance));
        Read(config => StreamLimits.From(config));
        Read(config => Warnings.AddRange(new Languages(config, conf.Environment).Warnings.Distinct()));

        var inFileOrder = Errors.OrderBy(error => error.File, StringComparer.Ordinal).ThenBy(error => error.Line).ToList();
        Errors.Clear();
        Errors.AddRange(inFileOrder);
    }

    // A reader stops at its first wrong value, so it runs again without that setting.
    private void Read(Action<IConfiguration> reader)
    {
        while (true)
        {
            try
            {
                reader(new ConfigurationBuilder().Add(source).Build());
                return;
            }
            catch (LudoException error)
            {
                Errors.Add(error);
                if (source.WithoutValueAt(new Place(error.File!, error.Line, error.Column)) is not { } rest) return;
                source = rest;
            }
        }
    }
}
