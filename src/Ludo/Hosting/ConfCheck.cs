using Microsoft.Extensions.Configuration;

namespace Ludo;

/// <summary>
/// Finds every error in the conf and messages files without starting anything. A start stops at the first.
/// </summary>
internal sealed class ConfCheck
{
    private ConfSource source = new([], SettingCatalog.Core);
    private IConfiguration? built;

    private ConfCheck() { }

    public List<LudoException> Errors { get; } = [];

    /// <summary>Whole lines, as the log shows them.</summary>
    public List<string> Warnings { get; } = [];

    /// <param name="rootPath">The application's folder.</param>
    /// <param name="args">The settings of the command line.</param>
    /// <param name="application">What it declares. Without it, only the core's settings are checked.</param>
    public static ConfCheck Run(string rootPath, string[] args, IConfDeclarations? application = null)
    {
        var check = new ConfCheck();
        try
        {
            check.Check(
                ConfigurationLoader.Load(rootPath, LudoMode.Dev, args, application, isPartial: true),
                application?.Libraries
            );
        }
        catch (LudoException unreadable)
        {
            check.Errors.Add(unreadable);
        }

        return check;
    }

    private void Check(LoadedConfiguration conf, IReadOnlyList<string>? libraries)
    {
        source = conf.Source;
        Errors.AddRange(conf.Unresolved);
        Warnings.AddRange(conf.Warnings);

        foreach (var setting in conf.Catalog.All)
            Read(setting.Check);

        // These weigh several settings together, or parse more than a declaration can.
        Read(config => ListenAddress.Urls(config, LudoMode.Dev));
        Read(config => ConsoleLog.Levels(config));
        Read(config => ConsoleLog.Formatter(config, LudoMode.Dev));
        Read(config => _ = new AllowedHosts(config));
        Read(config => _ = new SameOrigin(config));
        Read(config => _ = new SecurityHeaders(config));
        Read(config => _ = new CookieSettings(config, new SecretBox(config)));
        Read(config => Warnings.AddRange(new Languages(config, conf.Environment, libraries).Warnings.Distinct()));

        var inFileOrder = Errors
            .DistinctBy(error => error.Message)
            .OrderBy(error => error.File, StringComparer.Ordinal)
            .ThenBy(error => error.Line)
            .ToList();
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
                built ??= new ConfigurationBuilder().Add(source).Build();
                reader(built);
                return;
            }
            catch (LudoException error)
            {
                Errors.Add(error);
                if (source.WithoutValueAt(new ConfLocation(error.File!, error.Line, error.Column)) is not { } rest)
                    return;
                source = rest;
                built = null;
            }
        }
    }
}
