using System.ComponentModel;
using System.Text.Json.Serialization;
using Ludo.Configuration;

namespace Ludo.CompilerServices;

/// <summary>All that the generator found in an application, so that nothing is scanned at run time.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class ApplicationManifest : IConfDeclarations, ICompiledRoutes, IErrorPages, IApplicationTemplates
{
    /// <summary>The matcher and the routes.</summary>
    public abstract Router Router { get; }

    /// <summary>The names of the referenced libraries that set <c>LudoModule</c>, and so bring files.</summary>
    public abstract IReadOnlyList<string> Libraries { get; }

    /// <summary>The encoded path under which a library's routes are mounted; empty if they are not.</summary>
    public abstract string PrefixOf(string library);

    /// <summary>The modules of referenced packages, then the application's own.</summary>
    public abstract KnownModule[] Modules();

    /// <summary>The settings that referenced packages and the application declare.</summary>
    public virtual IEnumerable<Setting> Settings() => [];

    /// <summary>The packages that the application lacks, though its conf or environment may ask for them.</summary>
    public virtual MissingPackage[] MissingPackages() => [];

    /// <summary>What the routed controllers' constructors take.</summary>
    public abstract Dependency[] Dependencies();

    /// <summary>The application's source-generated JSON contracts.</summary>
    public abstract JsonSerializerContext[] JsonContexts();

    /// <summary>The application's own page for an error, if it has one in that format.</summary>
    public abstract IResult? ErrorPage(HttpError error, string format);

    /// <summary>The application's replacement for a template of a module, if it has one.</summary>
    public virtual TemplateRenderer? FindOverride(string module, string template) => null;

    /// <summary>The application's layout that a module names as <c>app:TEMPLATE</c>, if it has one.</summary>
    public virtual TemplateRenderer? FindLayout(string template) => null;

    /// <summary>What one class declares.</summary>
    protected static IEnumerable<Setting> SettingsOf<T>()
        where T : IDeclaresSettings => T.Settings;
}

/// <summary>A package that the application does not refer to, and what would show that it is wanted.</summary>
/// <param name="Name">Its id.</param>
/// <param name="CacheKey">The conf key that moves the cache to its store.</param>
/// <param name="Variable">The environment variable that it would act on.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record MissingPackage(string Name, string? CacheKey = null, string? Variable = null)
{
    internal string HowToAdd => $"Run 'ludo add {Name.Split('.')[^1].ToLowerInvariant()}'.";
}

/// <summary>A module that the application can enable.</summary>
/// <param name="Name">The class's full name.</param>
/// <param name="IsEnabled">Whether it is enabled without a line of conf.</param>
/// <param name="Create">Creates the instance.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record KnownModule(string Name, bool IsEnabled, Func<Module> Create);
