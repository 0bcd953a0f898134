using System.ComponentModel;
using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text.Json;

namespace Ludo.CompilerServices;

/// <summary>The context of one rendering, which a page shares with its layouts and tags.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed partial class Page : IFormatProvider, IMessageContext
{
    private const int MaxNesting = 200;

    private static readonly Call Root = new("GET", "");

    private readonly HttpContext? http;
    private ViewServices? services;
    private SharedValue? shared;
    private int nesting;
    private bool? hasNoPrefix;

    internal Page(string format, HttpContext? http, ViewServices? services)
    {
        Format = format;
        this.http = http;
        this.services = services;
    }

    /// <summary>The extension of the templates being rendered.</summary>
    public string Format { get; }

    /// <summary>The template's <c>request</c>.</summary>
    public HttpRequest? Request => Own(http?.Request);

    internal Func<string, string>? Embedder { get; init; }

    /// <summary>The language of dates and numbers that people read.</summary>
    private CultureInfo Culture => Messages.Culture;

    // The prefix is part of a cached fragment's key, so reading it is no use of the request.
    private bool HasNoPrefix => hasNoPrefix ??= http?.Request is { PathBase.HasValue: false };

    private ViewServices? Services => services ??= http is null ? null : ApplicationSingletons.Find(http)?.Get<ViewServices>();

    private JsonSerializerOptions JsonOptions => Services?.Json.Options ?? JsonText.DefaultOptions;

    /// <summary>Makes the result of a <c>Views</c> method.</summary>
    public static View View(string name, IReadOnlyList<string> formats, Func<Page, ValueTask> template) => new(name, formats, template);

    /// <summary><c>@{...}</c></summary>
    public string Relative(Call call) => call.IsPlain && HasNoPrefix ? call.Url : Services?.Links.Relative(call, http?.Request) ?? call.Url;

    /// <summary><c>@{...}</c> in HTML, for a path that is fixed text around a number. It makes no <see cref="Call"/> and no string.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void IdLink<T>(T id, ReadOnlySpan<byte> before, ReadOnlySpan<byte> after)
        where T : IBinaryInteger<T>
    {
        if (!HasNoPrefix) HtmlEscaper.Write(ref output, Relative(Root));
        Literal(before);
        WriteNumber(Escaping.Attribute, id);
        Literal(after);
    }

    /// <summary><c>@@{...}</c></summary>
    public string Absolute(Call call) => Services?.Links.Absolute(call, http?.Request) ?? call.Url;

    /// <summary>The URL of a static file that is to travel with the page, as in a mail. Elsewhere it is an ordinary link.</summary>
    public string Embed(Call file) => Embedder?.Invoke(file.Library is null ? file.File! : Services!.Links.PathOf(file)) ?? Relative(file);

    /// <summary><c>#{set}</c></summary>
    public void Set(string name, object? value)
    {
        ownUses++;
        if (Find(name) is { } known) known.Value = value;
        else shared = new SharedValue(name, shared) { Value = value };
    }

    /// <summary><c>#{get}</c></summary>
    public object? Get(string name) => Find(name)?.Value;

    /// <summary>Starts a template that may call itself, so that endless recursion is an exception and not the end of the process.</summary>
    public void Enter(string template)
    {
        if (++nesting > MaxNesting)
            throw new InvalidOperationException($"Templates are nested more than {MaxNesting} deep at {template}. Put an #{{if}} around the call that recurs.");
    }

    /// <summary>Ends what <see cref="Enter"/> started.</summary>
    public void Leave() => nesting--;

    /// <summary>Gives a <see cref="Formatted{T}"/> the page's language and clock.</summary>
    object? IFormatProvider.GetFormat(Type? formatType) =>
        formatType == typeof(TimeProvider) ? Services?.Time : ((IFormatProvider)Messages).GetFormat(formatType);

    private SharedValue? Find(string name)
    {
        var entry = shared;
        while (entry is not null && entry.Name != name) entry = entry.Next;
        return entry;
    }

    // A page sets two or three values, and a chain of them costs less than a dictionary.
    private sealed class SharedValue(string name, SharedValue? next)
    {
        public string Name => name;

        public SharedValue? Next => next;

        public object? Value { get; set; }
    }
}
