namespace Ludo;

/// <summary>Where an application is, and how it is being run.</summary>
/// <param name="RootPath">The folder that holds <c>conf</c> and <c>public</c>.</param>
/// <param name="Mode">
/// Dev under <c>ludo run</c> and <c>dotnet run</c>, test under tests, prod in a published program.
/// </param>
/// <param name="Id">
/// Chooses the <c>%id.</c> lines of the conf file. It is the mode's name unless <c>--id</c> gives another.
/// </param>
public sealed record LudoEnvironment(string RootPath, LudoMode Mode, string Id);

/// <summary>How an application is being run.</summary>
public enum LudoMode
{
    /// <summary>On a developer's machine: errors are shown in full.</summary>
    Dev,

    /// <summary>Under tests.</summary>
    Test,

    /// <summary>For real visitors: a failure shows only an id.</summary>
    Prod,
}
