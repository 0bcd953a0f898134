namespace Ludo;

/// <summary>Makes an attribute on a controller or an action wrap the call of that action.</summary>
/// <remarks>
/// It runs after <c>[Before]</c> and binding, and ends before the result is sent. One instance serves every request.
/// </remarks>
public interface IAroundAction
{
    /// <summary>Calls <paramref name="action"/>, or gives a result without it.</summary>
    ValueTask<IResult> Around(HttpContext http, Func<ValueTask<IResult>> action);
}
