namespace Ludo;

public abstract partial class Controller
{
    /// <summary>False when the action is running again after <see cref="Suspend"/> or <see cref="WaitFor"/>.</summary>
    public bool IsNew => Run.IsNew;

    /// <summary>
    /// Runs the action again from its start, after a time. No thread, controller or service scope is held meanwhile.
    /// </summary>
    /// <remarks>
    /// The arguments and <see cref="BaseController.Args"/> are kept. <c>[Before]</c> and <c>[Finally]</c> run with each
    /// run, <c>[After]</c> with the last.
    /// </remarks>
    protected static IResult Suspend(Duration duration) => new Suspension(duration, null);

    /// <summary>Runs the action again from its start, when a task has succeeded, failed or been cancelled.</summary>
    /// <remarks>
    /// Keep the task in <see cref="BaseController.Args"/> to read its outcome. It must not use this run's scoped
    /// services, which are disposed.
    /// </remarks>
    protected static IResult WaitFor(Task task) =>
        new Suspension(default, task ?? throw new ArgumentNullException(nameof(task)));
}
