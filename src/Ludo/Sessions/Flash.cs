namespace Ludo;

/// <summary>
/// Short texts for the page after a redirect. A value can be read in the request that sets it, and in the next one that
/// reaches an action.
/// </summary>
public sealed class Flash
{
    private readonly VisitorState? visitor;
    private readonly Dictionary<string, string> next = [];

    internal Flash(VisitorState? visitor) => this.visitor = visitor;

    /// <summary>The keys that have a value in this request.</summary>
    public IReadOnlyCollection<string> Keys => Current.Keys;

    internal bool HasNext => next.Count > 0;

    private static ReadOnlySpan<byte> Purpose => "flash"u8;

    private Dictionary<string, string> Current => field ??= ReadCookie() ?? [];

    /// <summary>A value, or null. Setting null removes it.</summary>
    /// <exception cref="InvalidOperationException">The cookie would be too large, or can no longer be sent.</exception>
    public string? this[string key]
    {
        get => Current.GetValueOrDefault(key);
        set
        {
            var writable = VisitorState.Writable(visitor, "flash");
            if (value is null)
            {
                next.Remove(key);
                Current.Remove(key);
                return;
            }

            CookieContent.CheckRoom(writable, writable.Services.Cookies.Flash, next, key, value);
            next[key] = Current[key] = value;
        }
    }

    /// <summary>Sets a value for this request alone, for an action that renders its page without a redirect.</summary>
    public void Now(string key, string value) => Current[key] = value;

    /// <summary>Carries one value, or all, to one further request.</summary>
    public void Keep(string? key = null)
    {
        foreach (var (kept, value) in Current.Where(pair => key is null || pair.Key == key).ToList())
            this[kept] = value;
    }

    /// <summary>Withholds one value, or all, from the next request.</summary>
    public void Discard(string? key = null)
    {
        VisitorState.Writable(visitor, "flash");
        if (key is null)
            next.Clear();
        else
            next.Remove(key);
    }

    /// <summary>
    /// Carries a form's errors and its text as typed to the next request. Files, and fields named like a password, stay
    /// behind.
    /// </summary>
    /// <exception cref="InvalidOperationException">
    /// The cookie would be too large. The message names the field.
    /// </exception>
    public void KeepForm(Form form) => FlashedForm.Keep(form, this);

    /// <summary>The form that the last request kept, to show again; an empty one if it kept none.</summary>
    public Form<T> KeptForm<T>() => FlashedForm.Restore<T>(this);

    internal void Save()
    {
        var http = visitor!.Http;
        var cookies = visitor.Services.Cookies;
        if (next.Count > 0)
        {
            var content = CookieContent.Write(visitor.Services.Time.GetUtcNow(), new byte[Csrf.SecretLength], next);
            cookies.Flash.Set(http, cookies.Box.Seal(Purpose, content));
        }
        else if (cookies.Flash.IsIn(http.Request))
        {
            cookies.Flash.Delete(http);
        }
    }

    private Dictionary<string, string>? ReadCookie()
    {
        if (visitor?.Services.Cookies is not { } cookies)
            return null;

        return CookieContent.Read(visitor.Http.Request, cookies.Flash, cookies.Box, Purpose)?.Values;
    }
}
