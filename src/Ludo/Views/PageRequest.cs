using System.ComponentModel;

namespace Ludo.CompilerServices;

/// <summary>What a template can read of the current request. A fragment that reads any is not cached.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct PageRequest
{
    private readonly Page page;

    internal PageRequest(Page page) => this.page = page;

    /// <summary>The template's <c>request</c>; null outside a request.</summary>
    public HttpRequest? Request => Uncacheable(page.Http?.Request);

    /// <summary>The template's <c>session</c>; empty outside a request.</summary>
    public Session Session => page.Http is { } http ? Uncacheable(VisitorState.Of(http).Session) : new Session(null);

    /// <summary>The template's <c>flash</c>; empty outside a request.</summary>
    public Flash Flash => page.Http is { } http ? Uncacheable(VisitorState.Of(http).Flash) : new Flash(null);

    /// <summary>The template's <c>params</c>; empty outside a request.</summary>
    public Params Params => Uncacheable(new Params(page.Http));

    private T Uncacheable<T>(T value)
    {
        page.UncacheableUses++;
        return value;
    }
}
