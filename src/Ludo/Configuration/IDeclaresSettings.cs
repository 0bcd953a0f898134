namespace Ludo.Configuration;

/// <summary>
/// Declares the conf keys that a module or an application reads. The compiler finds every class that has it.
/// </summary>
/// <remarks>A library's class must be public. Its settings are declared whether or not its module is enabled.</remarks>
public interface IDeclaresSettings
{
    /// <summary>
    /// The settings. This is read before the conf is, and by <c>ludo check</c>, so it should only list them.
    /// </summary>
    static abstract IEnumerable<Setting> Settings { get; }
}
