namespace Ludo;

/// <summary>
/// Marks a public method of a controller that runs around its actions, and around those of controllers derived from it.
/// </summary>
/// <remarks>
/// Its parameters are bound like an action's. It returns nothing, or a result that is null to carry on; either may be
/// awaited.
/// </remarks>
[AttributeUsage(AttributeTargets.Method)]
public abstract class InterceptorAttribute : Attribute
{
    private protected InterceptorAttribute() { }

    /// <summary>
    /// The only actions that it runs for: <c>nameof(Index)</c> in this class, or <c>"Orders.Index"</c>.
    /// </summary>
    public string[] Only { get; set; } = [];

    /// <summary>The actions that it does not run for. This wins over <see cref="Only"/>.</summary>
    public string[] Unless { get; set; } = [];

    /// <summary>
    /// Lower runs first. Among equals a class's own methods come first, then its <c>[With]</c> classes, then its base
    /// class.
    /// </summary>
    public int Priority { get; set; }
}

/// <summary>
/// Runs before the action and before its arguments are bound. A result is sent in place of the action's.
/// </summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class BeforeAttribute : InterceptorAttribute;

/// <summary>
/// Runs when there is a result, before it is sent. It may take that <see cref="IResult"/>, and return another.
/// </summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class AfterAttribute : InterceptorAttribute;

/// <summary>
/// Runs when the action or a <c>[Before]</c> throws the type of its exception parameter, or anything if it has none.
/// </summary>
/// <remarks>
/// The first one to return a result ends the failure. A client that leaves is no failure, and is not caught.
/// </remarks>
[AttributeUsage(AttributeTargets.Method)]
public sealed class CatchAttribute : InterceptorAttribute;

/// <summary>
/// Always runs, after the response has been written. It may take an <see cref="Exception"/>, which is null on success.
/// </summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class FinallyAttribute : InterceptorAttribute;

/// <summary>Gives a controller, or one action, the interceptors of another controller.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method, AllowMultiple = true)]
public sealed class WithAttribute<T> : Attribute
    where T : BaseController;
