namespace Ludo;

/// <summary>
/// Something that the built or published program does instead of serving, as in <c>Shop evolutions apply</c>.
/// </summary>
/// <remarks>
/// A module adds one with <c>services.AddTransient&lt;IProgramCommand, T&gt;()</c>. It runs with the application's conf
/// and services, but no eager binding is built and no hosted service is started.
/// </remarks>
public interface IProgramCommand
{
    /// <summary>The first word of the command line.</summary>
    string Name { get; }

    /// <summary>Does the work. A <see cref="LudoException"/> is printed as one line, and gives exit status 1.</summary>
    /// <param name="arguments">
    /// What follows the name, without the settings (<c>--KEY=VALUE</c> and <c>--id ID</c>).
    /// </param>
    /// <param name="output">Standard output.</param>
    /// <param name="errors">Standard error.</param>
    /// <returns>The exit status.</returns>
    Task<int> Run(IReadOnlyList<string> arguments, TextWriter output, TextWriter errors);

    /// <summary>Whether <c>--NAME=VALUE</c> is an option of the command, which is left among its arguments.</summary>
    /// <param name="name">What stands before the equals sign, with its dashes.</param>
    bool HasOption(string name) => false;

    /// <summary>
    /// Whether this call starts the application with no HTTP port, in place of <see cref="Run"/>. All else starts as
    /// usual, and runs until the program is told to stop.
    /// </summary>
    /// <param name="arguments">What <see cref="Run"/> would be given.</param>
    bool StartsWorker(IReadOnlyList<string> arguments) => false;
}
