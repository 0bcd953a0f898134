namespace Ludo.Testing;

/// <summary>
/// Where a request goes: a path from the application's root, a full URL, or a call of <c>Routes</c>. Each converts to
/// it.
/// </summary>
public sealed class Link
{
    private readonly string url;
    private readonly Call? call;

    private Link(string url, Call? call)
    {
        this.url = url;
        this.call = call;
    }

    /// <summary>
    /// A path, in front of which any <c>http.path</c> is put, or a full URL. Whatever its host, it goes to the
    /// application.
    /// </summary>
    public static implicit operator Link(string url) => new(url ?? throw new ArgumentNullException(nameof(url)), null);

    /// <summary>A call of <c>Routes</c>.</summary>
    public static implicit operator Link(Call call) => new(call.Url, call);

    internal Uri In(TestApp app)
    {
        var root = call is null
            ? app.Address
            : new UriBuilder(app.Address)
            {
                Host = call.Host ?? app.Address.Host,
                Scheme = call.IsSecure ? Uri.UriSchemeHttps : app.Address.Scheme,
                Port = call.IsSecure ? -1 : app.Address.Port,
            }.Uri;
        return url.StartsWith('/') ? new Uri(root.AbsoluteUri + url[1..]) : new Uri(root, url);
    }
}
