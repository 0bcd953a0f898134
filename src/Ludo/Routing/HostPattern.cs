using System.ComponentModel;

namespace Ludo.CompilerServices;

/// <summary>The host that a route demands: a name, or a capture between two fixed parts.</summary>
/// <param name="before">The text before the capture, or the whole name.</param>
/// <param name="after">The text after the capture; null when there is no capture.</param>
/// <param name="constraint">
/// The capture's own pattern. Without one it is a single label, or the whole host when it stands alone.
/// </param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class HostPattern(string before, string? after = null, PathPattern? constraint = null)
{
    /// <summary>
    /// A request's host in ASCII, as routes and links write it. <see cref="HttpRequest.Host"/> would decode
    /// <c>xn--</c>.
    /// </summary>
    internal static string NameIn(HttpRequest request) => new HostString(request.Headers.Host.ToString()).Host;

    /// <summary>The captured part of a host that fits, and null for one that does not.</summary>
    internal string? Match(string host)
    {
        if (after is null)
            return host.Equals(before, StringComparison.OrdinalIgnoreCase) ? "" : null;
        if (
            host.Length <= before.Length + after.Length
            || !host.StartsWith(before, StringComparison.OrdinalIgnoreCase)
            || !host.EndsWith(after, StringComparison.OrdinalIgnoreCase)
        )
        {
            return null;
        }

        var value = host[before.Length..^after.Length].ToLowerInvariant();
        if (constraint is not null)
            return constraint.IsMatch(value) ? value : null;

        var isWholeHost = value.Length == host.Length;
        return isWholeHost || !value.Contains('.', StringComparison.Ordinal) ? value : null;
    }

    /// <summary>The host for a value, or null when that would not be a host that gives the value back.</summary>
    internal string? Fill(string value)
    {
        var host = after is null ? before : before + value + after;
        return value.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '.' or '_') && Match(host) == value
            ? host
            : null;
    }
}
