using System.ComponentModel;

namespace Ludo.CompilerServices;

/// <summary>Runs <c>#{cache}</c>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct FragmentCache
{
    private readonly Page page;

    internal FragmentCache(Page page) => this.page = page;

    /// <summary>On a hit, writes the cached output and returns null. On a miss, starts to capture the body.</summary>
    public async ValueTask<PendingFragment?> Begin(string key, Duration? duration = null)
    {
        var lifetime = duration ?? Cache.DefaultDuration;
        if (page.Http is not { } http || page.Services?.PageCache is not { IsEnabled: true } pages)
            return new PendingFragment(null, lifetime, 0, 0);

        var variant = await pages.KeyOf(key, lifetime, http.Request, page.Messages.Lang, page.Format);
        if (variant is null)
            return new PendingFragment(null, lifetime, 0, 0);

        var cached = await pages.Get(variant, http);
        if (cached is null)
            return new PendingFragment(variant, lifetime, page.Output.BeginCapture(), page.UncacheableUses);

        page.Output.EndField();
        page.Literal(cached);
        return null;
    }

    /// <summary>Caches what the body wrote, unless that depends on the request.</summary>
    public async ValueTask End(PendingFragment fragment, string description)
    {
        if (fragment.Key is null)
            return;
        page.OpenCaptures--;
        var pages = page.Services!.PageCache;
        if (page.UncacheableUses != fragment.UncacheableUses)
        {
            pages.Explain(description, "it uses the request, the session, the flash, a form, #{inject} or #{set}");
            return;
        }

        var output = page.Buffer.Written[fragment.Start..].ToArray();
        await pages.Set(fragment.Key, page.Http!, output, fragment.Duration);
    }
}

/// <summary>The body of a <c>#{cache}</c> that is being written.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class PendingFragment
{
    internal PendingFragment(string? key, Duration duration, int start, int uncacheableUses)
    {
        Key = key;
        Duration = duration;
        Start = start;
        UncacheableUses = uncacheableUses;
    }

    /// <summary>Null when nothing is to be cached.</summary>
    internal string? Key { get; }

    internal Duration Duration { get; }

    internal int Start { get; }

    /// <summary>The page's count when the body began.</summary>
    internal int UncacheableUses { get; }
}
