using Microsoft.Extensions.Configuration;

namespace Ludo;

/// <summary>A module that is no more than its bindings.</summary>
/// <param name="bindings">Gives them.</param>
public class SimpleModule(Func<LudoEnvironment, IConfiguration, IEnumerable<Binding>> bindings) : Module
{
    /// <summary>Initializes a module whose bindings do not depend on the conf.</summary>
    public SimpleModule(params IEnumerable<Binding> bindings)
        : this((_, _) => bindings) { }

    /// <inheritdoc/>
    public sealed override IEnumerable<Binding> Bindings(LudoEnvironment environment, IConfiguration config) =>
        bindings(environment, config);
}
