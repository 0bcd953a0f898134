using System.Net;
using Microsoft.AspNetCore.WebUtilities;

namespace Ludo.Auth.Tests;

/// <summary>A browser's part in a sign-in, step by step, with cookies of its own.</summary>
internal sealed class Visitor(Uri site)
{
    private readonly CookieContainer cookies = new();

    /// <summary>The last response.</summary>
    public Reply Last { get; private set; } = null!;

    /// <summary>The message of the last failure.</summary>
    public string Message => Uri.UnescapeDataString(Last["X-Message"]!);

    /// <summary>The same URL, with one value of its query set, or removed.</summary>
    public static string With(string url, string name, string? value)
    {
        var query = QueryHelpers.ParseQuery(new Uri(url).Query);
        query[name] = value;
        return QueryHelpers.AddQueryString(url.Split('?')[0], query);
    }

    public static string ValueOf(string url, string name) =>
        $"{QueryHelpers.ParseQuery(new Uri(url).Query).GetValueOrDefault(name)}";

    /// <summary>Where a page redirects to, or else its text.</summary>
    public async Task<string> Open(string url, HttpContent? form = null)
    {
        using var client = new HttpClient(
            new SocketsHttpHandler
            {
                CookieContainer = cookies,
                AllowAutoRedirect = false,
                UseProxy = false,
            }
        );
        var target = new Uri(site, url);
        using var response = await (form is null ? client.GetAsync(target) : client.PostAsync(target, form));
        Last = await Reply.Read(response);
        return response.Headers.Location is { } next ? new Uri(target, next).AbsoluteUri : Last.Body.Trim();
    }

    /// <summary>
    /// Begins a sign-in and answers the provider's question. It gives the URL that leads back, which has not been
    /// opened.
    /// </summary>
    public async Task<string> Decide(string start, string choices = "decision=allow")
    {
        var url = await Open(start);
        while (url.StartsWith("http://localhost:", StringComparison.Ordinal))
        {
            var next = await Open(url);
            var form = new StringContent("user=ann&" + choices, null, "application/x-www-form-urlencoded");
            url = next.Contains("name=\"decision\"", StringComparison.Ordinal) ? await Open(url, form) : next;
        }

        Assert.StartsWith(site.AbsoluteUri, url);
        return url;
    }

    public async Task<string> SignIn(string start, string choices = "decision=allow") =>
        await Open(await Decide(start, choices));
}
