using Ludo.Configuration;

namespace Ludo;

/// <summary>What reading the conf needs to know of an application.</summary>
internal interface IConfDeclarations
{
    /// <summary>The libraries that may bring defaults.</summary>
    IReadOnlyList<string> Libraries { get; }

    /// <summary>The settings that its packages and its own code declare.</summary>
    IEnumerable<Setting> Settings();
}
