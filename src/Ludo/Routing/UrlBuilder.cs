using System.Buffers;
using System.ComponentModel;
using System.Text;

namespace Ludo.CompilerServices;

/// <summary>
/// Builds the URL of a reverse route, such that it leads back to the same route with the same values.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public ref struct UrlBuilder(Span<char> buffer)
{
    private const string Alphanumeric = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";
    private static readonly SearchValues<char> Alphanumerics = SearchValues.Create(Alphanumeric);
    private static readonly SearchValues<char> InSegment = SearchValues.Create(Alphanumeric + "-._~:@");
    private static readonly SearchValues<char> AcrossSegments = SearchValues.Create(Alphanumeric + "-._~:@/");

    private Span<char> text = buffer;
    private int length;
    private string? host;
    private string? mismatch;
    private bool hasQuery;
    private ExtraEncoding extraEncoding;
    private List<(int Start, int Length)>? written;

    // How much more than necessary is percent-encoded, to keep a value from being read as the fixed text of a route.
    private enum ExtraEncoding
    {
        None,
        Punctuation,
        FirstLetter,
    }

    /// <summary>Whether every value so far can stand in the route.</summary>
    public bool Fits { readonly get; private set; } = true;

    /// <summary>Starts on a route. With <paramref name="check"/>, <see cref="Retry"/> must follow its path.</summary>
    public void Start(bool check = false)
    {
        length = 0;
        host = null;
        Fits = true;
        extraEncoding = ExtraEncoding.None;
        written = check ? [] : null;
    }

    /// <summary>Adds text that is already encoded.</summary>
    public void Literal(scoped ReadOnlySpan<char> encoded)
    {
        if (encoded.Length > text.Length - length)
        {
            var larger = new char[(length + encoded.Length) * 2];
            text[..length].CopyTo(larger);
            text = larger;
        }

        encoded.CopyTo(text[length..]);
        length += encoded.Length;
    }

    /// <summary>Sets a host that has no capture.</summary>
    public void Host(HostPattern pattern) => host = pattern.Fill("");

    /// <summary>Sets a host around a value.</summary>
    public void Host<T, TFormat>(string name, T value, HostPattern pattern)
        where TFormat : IValueFormat<T>
    {
        var label = value is null ? "" : TFormat.Write(value, stackalloc char[ValueFormats.ScratchLength]).ToString();
        host = pattern.Fill(label);
        if (host is null)
            RecordMismatch(name, label);
    }

    /// <summary>Adds a value to the path.</summary>
    public void Value<T, TFormat>(string name, T value, PathPattern? constraint = null, bool spansSegments = false)
        where TFormat : IValueFormat<T>
    {
        long number = -1;
        if (value is int small)
            number = small;
        else if (value is long large)
            number = large;
        if (constraint is not null || written is not null || !TryDigits<TFormat>(number))
            AnyValue<T, TFormat>(name, value, constraint, spansSegments);
    }

    private void AnyValue<T, TFormat>(string name, T value, PathPattern? constraint, bool spansSegments)
        where TFormat : IValueFormat<T>
    {
        var plain = value is null ? "" : TFormat.Write(value, stackalloc char[ValueFormats.ScratchLength]);
        var start = length;
        var skip = extraEncoding == ExtraEncoding.FirstLetter && plain is [< '\u0080', ..] ? 1 : 0;
        if (skip > 0)
            Escape((byte)plain[0]);
        var unescaped = Alphanumerics;
        if (extraEncoding == ExtraEncoding.None)
            unescaped = spansSegments && KeepsItsSlashes(plain) ? AcrossSegments : InSegment;

        Encode(plain[skip..], unescaped);
        written?.Add((start, length - start));

        // Browsers remove dot segments however they are spelt, and servers refuse NUL.
        var fits =
            value is not null
            && plain is not ("." or "..")
            && !plain.Contains('\0')
            && (constraint?.IsMatch(text[start..length]) ?? !plain.IsEmpty);
        if (!fits)
            RecordMismatch(name, plain);
    }

    /// <summary>
    /// Checks the path against the matcher. True means that it must be written again, with its values encoded further.
    /// </summary>
    public bool Retry(Router router, int index, Methods method)
    {
        if (!Fits || RoundTrips(router, index, method))
            return false;
        if (extraEncoding == ExtraEncoding.FirstLetter)
        {
            Fits = false;
            mismatch =
                $"its path would be read as another route, or as other values, than those of "
                + $"'{router[index].Info.Path}'";
            return false;
        }

        extraEncoding++;
        length = 0;
        written!.Clear();
        return true;
    }

    /// <summary>Adds a value to the query.</summary>
    public void Query<T, TFormat>(string name, T value)
        where TFormat : IValueFormat<T>
    {
        Literal(hasQuery ? "&" : "?");
        hasQuery = true;
        Encode(name, InSegment);
        Literal("=");
        Encode(TFormat.Write(value, stackalloc char[ValueFormats.ScratchLength]), InSegment);
    }

    /// <summary>Adds the fields of a record to the query.</summary>
    public void Query(QueryWriter record)
    {
        foreach (var (name, value) in record.Fields)
            Query<string, TextFormat>(name, value);
    }

    /// <summary>The finished call.</summary>
    /// <param name="method">The route's method as written.</param>
    /// <param name="file">The static file that it leads to, for the fingerprint.</param>
    public readonly Call ToCall(string method, string? file = null) =>
        Calls.Create(method, text[..length].ToString(), host, file);

    /// <summary>The failure for values that match none of an action's routes.</summary>
    public readonly ArgumentException NoRoute(string action) =>
        new(
            $"No link to {action} can be made: {mismatch ?? "the arguments are not those of any of its routes"}. "
                + "Pass values that one of its routes accepts, or add a route that takes them in the query."
        );

    private static bool KeepsItsSlashes(ReadOnlySpan<char> value)
    {
        // "//host" would leave the site.
        if (value.StartsWith('/'))
            return false;
        foreach (var segment in value.Split('/'))
        {
            if (value[segment] is "." or "..")
                return false;
        }

        return true;
    }

    // Most links hold an id, whose digits need no encoding and fit any plain segment.
    private bool TryDigits<TFormat>(long number)
    {
        if (
            number < 0
            || (typeof(TFormat) != typeof(IntegerFormat<long>) && typeof(TFormat) != typeof(IntegerFormat<int>))
        )
            return false;
        var fits = number.TryFormat(text[length..], out var count, provider: null);
        length += count;
        return fits;
    }

    private readonly bool RoundTrips(Router router, int index, Methods method)
    {
        var path = text[..length];
        var match = new RouteMatch(method, host ?? "", null);
        router.Match(ref match, path);
        if (match.Best < index || path.StartsWith("//"))
            return false;

        var next = 0;
        foreach (var capture in router[index].Captures)
        {
            if (!capture.IsHost && capture.Find(path) != written![next++])
                return false;
        }

        return true;
    }

    private void RecordMismatch(string name, scoped ReadOnlySpan<char> value)
    {
        Fits = false;
        mismatch ??= $"'{value}' does not fit where its route has '{name}'";
    }

    private void Encode(scoped ReadOnlySpan<char> plain, SearchValues<char> kept)
    {
        while (plain.IndexOfAnyExcept(kept) is >= 0 and var next)
        {
            Literal(plain[..next]);
            plain = plain[(next + EscapeFirst(plain[next..]))..];
        }

        Literal(plain);
    }

    private int EscapeFirst(scoped ReadOnlySpan<char> plain)
    {
        Rune.DecodeFromUtf16(plain, out var rune, out var used);
        Span<byte> bytes = stackalloc byte[4];
        foreach (var b in bytes[..rune.EncodeToUtf8(bytes)])
            Escape(b);
        return used;
    }

    private void Escape(byte value) => Literal(['%', "0123456789ABCDEF"[value >> 4], "0123456789ABCDEF"[value & 15]]);
}

/// <summary>Creates the calls that need no values.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Calls
{
    /// <summary>A call from a route's method as written and an encoded URL.</summary>
    public static Call Create(string method, string url, string? host = null, string? file = null) =>
        new(method is "*" or "WS" ? "GET" : method, url)
        {
            Host = host,
            File = file,
            IsWebSocket = method == "WS",
            AcceptsAnyMethod = method == "*",
        };

    /// <summary>A call that a library's own routes made.</summary>
    public static Call Of(string library, Call call) =>
        call with
        {
            Library = library,
            File = call.File is null ? null : $"{LibraryFiles.Folder}/{library}/{call.File.TrimStart('/')}",
        };
}
