namespace Ludo.Dev;

/// <summary>What the development loop needs of the command that runs it.</summary>
internal interface IDevTool
{
    /// <summary>The <c>dotnet</c> program.</summary>
    string Dotnet { get; }

    /// <summary>Has MSBuild run a target of the application's project, and returns its errors and warnings.</summary>
    Task<IReadOnlyList<AppDiagnostic>> Build(string target, string[] properties, CancellationToken cancellation);

    /// <summary>The diagnostics in the evolutions that show without a database.</summary>
    IReadOnlyList<AppDiagnostic> CheckEvolutions();

    /// <summary>Shows a line of progress.</summary>
    void ShowProgress(string line);

    /// <summary>Shows an error or a warning.</summary>
    void Report(string line);
}
