using System.Collections;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.Primitives;

namespace Ludo;

/// <summary>
/// Stands in for the headers of a request whose page may be cached, and records which of them the application reads.
/// </summary>
internal sealed class TrackedHeaders(IHeaderDictionary headers, IAroundAction rule) : IHeaderDictionary
{
    /// <summary>What is noted when they are read all together.</summary>
    public const string All = "*";

    private readonly IHeaderDictionary headers = headers;
    private readonly HashSet<string> read = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>The <c>[CacheFor]</c> in force: the action's, else its controller's.</summary>
    public IAroundAction Rule => rule;

    public string[] Read
    {
        get
        {
            lock (read)
                return [.. read];
        }
    }

    public int Count => Track(All).Count;

    public bool IsReadOnly => headers.IsReadOnly;

    public ICollection<string> Keys => Track(All).Keys;

    public ICollection<StringValues> Values => Track(All).Values;

    public long? ContentLength
    {
        get => headers.ContentLength;
        set => headers.ContentLength = value;
    }

    public StringValues this[string key]
    {
        get => Track(key)[key];
        set => headers[key] = value;
    }

    public static void Start(HttpContext http, IAroundAction rule)
    {
        var request = http.Features.GetRequiredFeature<IHttpRequestFeature>();
        request.Headers = new TrackedHeaders(request.Headers, rule);
    }

    /// <summary>The headers for Ludo's own use, which the cache of pages already allows for.</summary>
    public static IHeaderDictionary Untracked(HttpRequest request) =>
        request.Headers is TrackedHeaders tracked ? tracked.headers : request.Headers;

    public bool ContainsKey(string key) => Track(key).ContainsKey(key);

    public bool TryGetValue(string key, out StringValues value) => Track(key).TryGetValue(key, out value);

    public bool Contains(KeyValuePair<string, StringValues> item) => Track(item.Key).Contains(item);

    public void CopyTo(KeyValuePair<string, StringValues>[] array, int arrayIndex) =>
        Track(All).CopyTo(array, arrayIndex);

    public IEnumerator<KeyValuePair<string, StringValues>> GetEnumerator() => Track(All).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public void Add(string key, StringValues value) => Add(new(key, value));

    public void Add(KeyValuePair<string, StringValues> item) => headers.Add(item);

    public bool Remove(string key) => headers.Remove(key);

    public bool Remove(KeyValuePair<string, StringValues> item) => headers.Remove(item);

    public void Clear() => headers.Clear();

    private IHeaderDictionary Track(string name)
    {
        lock (read)
            read.Add(name);
        return headers;
    }
}
