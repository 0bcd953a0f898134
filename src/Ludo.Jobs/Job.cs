namespace Ludo.Jobs;

/// <summary>Work outside a request. Its properties are its arguments, and its one public method <c>Run</c> does it.</summary>
/// <remarks>
/// The parameters of <c>Run</c> are services, from a scope of that run's own, and a <see cref="CancellationToken"/>. It returns nothing or a task.
/// </remarks>
public abstract record Job;

/// <summary>A job whose <c>Run</c> returns a value, or a task of one.</summary>
public abstract record Job<T> : Job;
