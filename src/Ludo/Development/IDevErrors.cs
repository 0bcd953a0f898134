namespace Ludo;

/// <summary>The error pages that <c>ludo run</c> brings. No other host has this service.</summary>
internal interface IDevErrors
{
    Task ShowFailure(HttpContext http, Exception exception);

    Task ShowNoRoute(HttpContext http);
}
