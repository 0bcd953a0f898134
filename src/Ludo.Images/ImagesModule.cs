using Ludo.Configuration;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Ludo.Images;

/// <summary>Provides <see cref="IImages"/> and <see cref="ICaptchas"/>.</summary>
public sealed class ImagesModule : Module, IDeclaresSettings
{
    static IEnumerable<Setting> IDeclaresSettings.Settings => ImagesSettings.All;

    /// <inheritdoc/>
    public override void ConfigureServices(
        IServiceCollection services,
        LudoEnvironment environment,
        IConfiguration config
    )
    {
        services.TryAddSingleton<IImages>(new ImageReader(config));
        services.TryAddSingleton<ICaptchas, Captchas>();
    }
}
