using System.Buffers;
using System.Text;
using Microsoft.AspNetCore.Http.Features;

namespace Ludo;

/// <summary>
/// The path that routes are matched against: still percent-encoded, so that <c>%2F</c> is no separator.
/// </summary>
internal static class RequestPath
{
    private static readonly SearchValues<char> Plain = SearchValues.Create(
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-._~!$&'()*+,;=:@/"
    );

    /// <summary>The encoded path after the path base, in ASCII, with upper-case hex digits.</summary>
    /// <remarks>
    /// It always decodes to <see cref="HttpRequest.Path"/>, so middleware that guards a path sees the path that is
    /// served: the raw target is used only where no dot segment or rewrite has made the two differ.
    /// </remarks>
    public static string Of(HttpRequest request)
    {
        if (request.Path.Value is not { Length: > 0 } path)
            return "/";
        var raw = request.HttpContext.Feature<IHttpRequestFeature>()?.RawTarget ?? "";
        if (ReferenceEquals(raw, path) && !path.AsSpan().ContainsAnyExcept(Plain))
            return path;

        var query = raw.IndexOf('?', StringComparison.Ordinal);
        var rawPath = raw.AsSpan(0, query < 0 ? raw.Length : query);
        if (!rawPath.Contains('%') && !path.AsSpan().ContainsAnyExcept(Plain))
            return path;

        var sent = LastSegments(rawPath, path.AsSpan().Count('/'));
        return Canonical(
            sent is not null && PathString.FromUriComponent(sent).Value == path ? sent : request.Path.ToUriComponent()
        );
    }

    private static string? LastSegments(ReadOnlySpan<char> path, int count)
    {
        var start = path.Length;
        while (count-- > 0 && start >= 0)
            start = path[..start].LastIndexOf('/');
        return start < 0 ? null : path[start..].ToString();
    }

    private static string Canonical(string path)
    {
        var text = new StringBuilder(path.Length);
        for (var i = 0; i < path.Length; i++)
        {
            if (Uri.IsHexEncoding(path, i))
                text.Append('%').Append(char.ToUpperInvariant(path[++i])).Append(char.ToUpperInvariant(path[++i]));
            else if (Plain.Contains(path[i]))
                text.Append(path[i]);
            else
                text.Append(
                    Uri.EscapeDataString(char.IsSurrogatePair(path, i) ? path.AsSpan(i++, 2) : path.AsSpan(i, 1))
                );
        }

        return text.ToString();
    }
}
