using Microsoft.Extensions.Configuration;

namespace Ludo.Auth;

/// <summary>The providers of one protocol, each a section of the conf such as <c>oauth2.github</c>.</summary>
internal sealed class Providers<T>
{
    private readonly string protocol;
    private readonly Dictionary<string, T> byName = new(StringComparer.OrdinalIgnoreCase);

    public Providers(IConfiguration config, string protocol, Func<ProviderSection, T> read)
    {
        this.protocol = protocol;
        foreach (var child in config.GetSection(protocol).GetChildren().Where(child => child.GetChildren().Any()))
        {
            var section = new ProviderSection(
                config,
                $"{protocol}.{child.Key}",
                [.. child.GetChildren().Select(key => key.Key)]
            );
            byName[child.Key] = read(section);
            section.RejectTypos();
        }
    }

    public T this[string name] =>
        byName.TryGetValue(name, out var provider)
            ? provider
            : throw new LudoException(
                "LUDO7040",
                $"The conf has no provider {protocol}.{name}. "
                    + Suggestions.DidYouMean(name, byName.Keys, $"Set its keys, as {protocol}.{name}.KEY=VALUE.")
            );
}
