namespace Ludo.Libs;

/// <summary>
/// Calls other web services: <c>using var reply = await ws.Url("https://host/find?q=%s", text).Get();</c>
/// </summary>
public interface IWS
{
    /// <summary>Starts a request. Each <c>%s</c> takes the next argument, encoded so that it stays one value.</summary>
    /// <exception cref="ArgumentException">
    /// The result is not an http or https URL, or the arguments do not fit it.
    /// </exception>
    WSRequest Url(string url, params ReadOnlySpan<object?> arguments);
}
