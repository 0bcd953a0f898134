namespace Ludo.CompilerServices;

// #{cache}
public sealed partial class Page
{
    // It rises whenever a template uses something that belongs to this request alone, or leaves a value for its layout.
    private int ownUses;

    /// <summary>Writes what was kept and gives null, or starts to keep what the body writes.</summary>
    public async ValueTask<Fragment?> BeginCached(string key, Duration? duration = null)
    {
        var pages = http is null ? null : Services?.PageCache;
        var length = duration ?? Cache.Usual;
        var variant = pages?.IsOn == true ? await pages.KeyOf(key, length, http!.Request, Messages.Lang, Format) : null;
        if (variant is null) return new Fragment(null, length, 0, 0);
        if (await pages!.Cache.Get<byte[]>(variant) is not { } kept) return new Fragment(variant, length, BeginCapture(), ownUses);
        EndField();
        output.Append(kept);
        return null;
    }

    /// <summary>Keeps what the body wrote, unless that was for this visitor alone.</summary>
    public async ValueTask EndCached(Fragment fragment, string place)
    {
        if (fragment.Key is null) return;
        captures--;
        if (ownUses == fragment.OwnUses) await Services!.PageCache.Cache.Set(fragment.Key, output.Written[fragment.Start..].ToArray(), fragment.Duration);
        else Services!.PageCache.Explain(place, "it uses the request, the session, the flash, a form or #{set}");
    }

    private T Own<T>(T value)
    {
        ownUses++;
        return value;
    }

    /// <summary>The body of a <c>#{cache}</c> that is being written. It has no key when nothing is to be kept.</summary>
    public sealed record Fragment(string? Key, Duration Duration, int Start, int OwnUses);
}
