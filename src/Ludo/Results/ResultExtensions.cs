namespace Ludo;

/// <summary>Adjusts any result.</summary>
public static class ResultExtensions
{
    /// <summary>The same result with another status, such as <c>Json(order).WithStatus(201)</c>.</summary>
    /// <remarks>An error such as <c>NotFound()</c> gets the page of the new status.</remarks>
    public static IResult WithStatus(this IResult result, int status)
    {
        ArgumentNullException.ThrowIfNull(result);
        ArgumentOutOfRangeException.ThrowIfLessThan(status, 100);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(status, 999);
        return new WithStatusResult(result is WithStatusResult earlier ? earlier.Inner : result, status);
    }
}
