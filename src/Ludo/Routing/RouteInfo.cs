namespace Ludo;

/// <summary>
/// The line of the routes file that a request matched. Middleware finds it in the endpoint's metadata.
/// </summary>
/// <param name="Method">The line's method, such as <c>GET</c>, <c>*</c> or <c>WS</c>.</param>
/// <param name="Path">Its pattern as written, after the prefix of any line that included it.</param>
/// <param name="Action">What it leads to, such as <c>Orders.Show</c> or <c>staticDir:public</c>.</param>
/// <param name="Modifiers">The words of the <c>+</c> line above it, in lower case.</param>
public sealed record RouteInfo(string Method, string Path, string Action, IReadOnlyList<string> Modifiers);
