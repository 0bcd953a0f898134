namespace Ludo;

/// <summary>An application's configuration, ready for the host.</summary>
/// <param name="Environment">The folder, the mode and the id.</param>
/// <param name="Source">The settings.</param>
/// <param name="Warnings">Whole lines to log.</param>
internal sealed record LoadedConfiguration(
    LudoEnvironment Environment,
    ConfSource Source,
    IReadOnlyList<string> Warnings
)
{
    /// <summary>The settings that were declared.</summary>
    public SettingCatalog Catalog { get; init; } = SettingCatalog.Core;

    /// <summary>Why a partial load left some settings out.</summary>
    public IReadOnlyList<LudoException> Unresolved { get; init; } = [];
}

/// <summary>
/// Puts together the libraries' defaults, conf/application.conf, its <c>%id.</c> lines, the environment and the command
/// line. Later wins.
/// </summary>
internal static class ConfigurationLoader
{
    /// <param name="rootPath">The application's folder.</param>
    /// <param name="mode">Its mode.</param>
    /// <param name="args">The command line.</param>
    /// <param name="application">Names the libraries that bring defaults, and the settings that are declared.</param>
    /// <param name="isPartial">
    /// Leaves out a setting whose <c>${...}</c> has no value, for a command that runs without the server's variables.
    /// </param>
    /// <exception cref="LudoException">The configuration has an error, or prod has no valid secret.</exception>
    public static LoadedConfiguration Load(
        string rootPath,
        LudoMode mode,
        string[] args,
        IConfDeclarations? application = null,
        bool isPartial = false
    ) => Load(rootPath, mode, args, ExternalSettings.ProcessVariables(), application, isPartial);

    public static LoadedConfiguration Load(
        string rootPath,
        LudoMode mode,
        string[] args,
        IReadOnlyDictionary<string, string> variables,
        IConfDeclarations? application = null,
        bool isPartial = false
    )
    {
        rootPath = Path.TrimEndingDirectorySeparator(Path.GetFullPath(rootPath));
        var modeName = mode switch
        {
            LudoMode.Dev => "dev",
            LudoMode.Test => "test",
            _ => "prod",
        };
        var catalog = application is null ? SettingCatalog.Core : new SettingCatalog(application.Settings());
        var external = new ExternalSettings(args, variables, catalog);
        var environment = new LudoEnvironment(rootPath, mode, ChooseId(external, modeName));
        var context = new ConfContext(rootPath, environment.Id, external);

        List<ConfEntry> fromFiles =
        [
            .. (application?.Libraries ?? []).SelectMany(library => LibraryFiles.Defaults(rootPath, library, context)),
            .. OpenMainFile(rootPath, context) is { } file ? context.Read(file) : [],
        ];
        var settings = new OrderedDictionary<string, ConfEntry>(StringComparer.OrdinalIgnoreCase);
        var unresolved = new Dictionary<string, LudoException?>(StringComparer.OrdinalIgnoreCase);
        foreach (var setting in fromFiles.Concat(external.Over(fromFiles)))
        {
            if (catalog.ReplacedBy(setting.Key) is { } key && setting.Value is { Length: > 0 })
            {
                if (settings.TryGetValue(key, out var replaced))
                    settings[key] = replaced with { Value = "", Failure = null };
                unresolved.Remove(key);
            }

            unresolved[catalog.Canonical(setting.Key)] = setting.Failure;
            if (!isPartial || setting.Failure is null)
                settings[catalog.Canonical(setting.Key)] = setting;
        }

        foreach (var setting in settings.Values)
        {
            if (setting.Failure is not null)
                throw setting.Failure;
            if (catalog.SuggestKey(setting.Key) is not { } meant)
                continue;
            context.Warnings.Add(
                setting.KeyAt.Warning(
                    ConfDiagnostics.MisspeltKey,
                    $"There is no setting {setting.KeyAt.Name(setting.Key)}. Did you mean '{meant}'?"
                )
            );
        }

        if (
            mode != LudoMode.Prod
            && settings.GetValueOrDefault("application.mode") is { } asked
            && "prod".Equals(asked.Value, StringComparison.OrdinalIgnoreCase)
        )
        {
            context.Warnings.Add(
                asked.ValueAt.Warning(
                    ConfDiagnostics.ModeIgnored,
                    $"{asked.ValueAt.Name(asked.Key)} does not choose the mode, which is {modeName}. "
                        + $"For prod, run what 'ludo dist' publishes."
                )
            );
        }

        settings["application.mode"] = new ConfEntry(["application", "mode"], modeName, default, default);
        settings[ApplicationSecret.Key] = ApplicationSecret.Choose(
            settings.GetValueOrDefault(ApplicationSecret.Key),
            environment,
            context.Warnings
        );
        return new LoadedConfiguration(environment, new ConfSource([.. settings.Values], catalog), context.Warnings)
        {
            Catalog = catalog,
            Unresolved = [.. unresolved.Values.OfType<LudoException>()],
        };
    }

    private static string ChooseId(ExternalSettings external, string modeName)
    {
        if (external.Override("id") is not { Length: > 0 } id)
            return modeName;
        return id.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '-')
            ? id
            : throw new LudoException(
                ConfDiagnostics.InvalidId,
                $"'{id}' cannot be an id. Use only letters, digits, _ and -, as in --id staging."
            );
    }

    private static ConfFile? OpenMainFile(string rootPath, ConfContext context)
    {
        var conf = Path.Combine(rootPath, "conf");
        var (folder, name) = context.External.Override("config.file") is { } path
            ? (rootPath, path)
            : (conf, context.External.Override("config.resource"));
        if (name is null)
        {
            // A file named Application.conf works on Windows, and must not be passed over in silence on Linux.
            var anyCase = new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive };
            var found = Directory.Exists(conf)
                ? Directory.EnumerateFiles(conf, "application.conf", anyCase).Max(StringComparer.Ordinal)
                : null;
            return found is null ? null : context.Open(conf, Path.GetFileName(found), default);
        }

        var file = context.Open(folder, name, default);
        if (file is null)
            context.Missing(folder, name, default);
        return file;
    }
}
