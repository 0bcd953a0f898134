namespace Ludo.Jobs;

/// <summary>Work outside a request. It has its arguments as properties, and one public <c>Run</c> method.</summary>
/// <remarks>
/// The parameters of <c>Run</c> are services, from a new scope for each run, and a <see cref="CancellationToken"/>.
/// It returns nothing or a task.
/// </remarks>
public abstract record Job;

/// <summary>A job whose <c>Run</c> returns a value, or a task of one.</summary>
public abstract record Job<T> : Job;
