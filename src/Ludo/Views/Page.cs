using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Text;

namespace Ludo.CompilerServices;

/// <summary>The context of one rendering, which a page shares with its layouts and tags.</summary>
/// <remarks>
/// The work is done by its parts. A part with no state of its own is a struct over the page, and any other is created
/// on first use, so a plain page allocates only this object.
/// </remarks>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Page : IFormatProvider, IMessageContext
{
    private const int MaxNesting = 200;

    // Fields and not properties, because these structs are changed in place.
    internal OutputBuffer Buffer = new();
    internal CsvFields Csv;

    private SharedValues sharedValues;
    private ViewServices? services;
    private PageInjector? injector;
    private int nesting;
    private bool? hasNoPathBase;

    internal Page(string format, HttpContext? http, ViewServices? services)
    {
        Format = format;
        Http = http;
        this.services = services;
    }

    /// <summary>The extension of the templates being rendered.</summary>
    public string Format { get; }

    /// <summary>Captures and flushes the output.</summary>
    public PageOutput Output => new(this);

    /// <summary>Writes URLs and <c>#{a}</c>.</summary>
    public PageLinks Links => new(this);

    /// <summary>Writes the form tags.</summary>
    public PageForms Forms => field ??= new PageForms(this);

    /// <summary>Writes <c>#{input}</c> and its kin.</summary>
    public PageControls Controls => UsedControls ??= new PageControls(this);

    /// <summary>Writes <c>#{pager}</c> and the links that sort.</summary>
    public PageLists Lists => new(this);

    /// <summary>Writes routes and messages as JavaScript.</summary>
    public PageScripts Scripts => new(this);

    /// <summary>Runs <c>#{cache}</c>.</summary>
    public FragmentCache Cache => new(this);

    /// <summary>Reads the request, the session and the flash.</summary>
    public PageRequest Current => new(this);

    /// <summary>Resolves the services of <c>#{inject}</c>.</summary>
    public PageInjector Injector => injector ??= new PageInjector(this);

    /// <summary>The template's <c>messages</c>.</summary>
    public Messages Messages
    {
        get => field ??= ChooseMessages();
        internal init;
    }

    /// <summary>Null until the page has used <see cref="Controls"/>.</summary>
    internal PageControls? UsedControls { get; private set; }

    /// <summary>Null outside a request.</summary>
    internal HttpContext? Http { get; }

    /// <summary>Null outside an application.</summary>
    internal ViewServices? Services =>
        services ??= Http is null ? null : ApplicationSingletons.Find(Http)?.Get<ViewServices>();

    /// <summary>The provider that the view was given, when it is rendered outside a request.</summary>
    internal IServiceProvider? Provider { get; init; }

    /// <summary>The modules that have entered an override on this page.</summary>
    internal List<ModuleTemplates>? Modules { get; set; }

    /// <summary>The language that was set on the view, if any.</summary>
    internal string? Lang { get; init; }

    /// <summary>Gives the URL of each <c>#{embeddedImage}</c>, in a document that carries its own images.</summary>
    internal Func<string, string>? Embedder { get; init; }

    /// <summary>What the response's headers depend on. Null when the page is rendered to a string.</summary>
    internal ViewHeaders? Headers { get; init; }

    /// <summary>Null until the page has outgrown one chunk.</summary>
    internal ChunkedSender? Sender { get; set; }

    /// <summary>How many captures are open. Nothing is sent while one is.</summary>
    internal int OpenCaptures { get; set; }

    /// <summary>Counts the operations whose result or effect a cached fragment could not repeat.</summary>
    internal int UncacheableUses { get; set; }

    // The path base is part of a cached fragment's key, so reading it is not an uncacheable use.
    internal bool HasNoPathBase => hasNoPathBase ??= Http?.Request is { PathBase.HasValue: false };

    /// <summary>What is in the buffer, as a string.</summary>
    internal string Text => Encoding.UTF8.GetString(Buffer.Written);

    /// <summary>Creates the result of a <c>Views</c> method.</summary>
    public static View View(string name, IReadOnlyList<string> formats, Func<Page, ValueTask> template) =>
        new(name, formats, template);

    /// <summary>Writes a template's own text.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Literal(ReadOnlySpan<byte> utf8) => Buffer.Append(utf8);

    /// <summary>Writes text.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(Escaping escaping, string? value) => ValueWriter.WriteString(this, escaping, value);

    /// <summary>Writes text.</summary>
    public void Write(Escaping escaping, ReadOnlySpan<char> value) => ValueWriter.WriteText(this, escaping, value);

    /// <summary>Writes a value that may be missing.</summary>
    public void Write<T>(Escaping escaping, T? value)
        where T : struct
    {
        if (value is { } present)
            ValueWriter.WriteValue(this, escaping, present);
        else
            Write(escaping, (string?)null);
    }

    /// <summary>Writes any value.</summary>
    public void Write<T>(Escaping escaping, T value) => ValueWriter.WriteValue(this, escaping, value);

    /// <summary>Writes an expression that has no type of its own, such as <c>ok ? 1 : "none"</c>.</summary>
    public void Write(Escaping escaping, object? value) => ValueWriter.WriteValue(this, escaping, value);

    /// <summary><c>&amp;{...}</c>. In HTML, the message's own text is markup, and its arguments are not.</summary>
    public object Message(string? key, params object?[]? arguments)
    {
        if (key is null || Messages.Find(key) is not { } message)
            return key ?? "";
        var isHtml = Format == "html";
        var text = message.Plain ?? new MessageWriter(Messages, arguments ?? [null], this, isHtml).Write(message.Parts);
        return isHtml ? Markup.Escaped(text) : text;
    }

    /// <summary><c>#{set}</c></summary>
    public void Set(string name, object? value)
    {
        UncacheableUses++;
        sharedValues.Set(name, value);
    }

    /// <summary><c>#{get}</c></summary>
    public object? Get(string name) => sharedValues.Get(name);

    /// <summary>Starts a template that may call itself, so that endless recursion cannot overflow the stack.</summary>
    public void Enter(string template)
    {
        nesting++;
        if (nesting <= MaxNesting)
            return;
        throw new InvalidOperationException(
            $"Templates are nested more than {MaxNesting} deep at {template}. "
                + "Put an #{if} around the call that recurs."
        );
    }

    /// <summary>Ends what <see cref="Enter"/> started.</summary>
    public void Leave() => nesting--;

    /// <summary>Gives a <see cref="Formatted{T}"/> the page's language and clock.</summary>
    object? IFormatProvider.GetFormat(Type? formatType) =>
        formatType == typeof(TimeProvider) ? Services?.Time : ((IFormatProvider)Messages).GetFormat(formatType);

    string IMessageContext.Relative(Call call) => Links.Relative(call);

    /// <summary>
    /// Returns the buffer to its pool, and disposes the services that were created for this page alone.
    /// </summary>
    internal void Release()
    {
        Buffer.Release();
        injector?.DisposeScope();
    }

    private Messages ChooseMessages()
    {
        if (Services?.Languages is not { } languages)
            return Messages.BuiltIn;
        return Lang is null ? languages.Of(Http) : languages[Lang];
    }
}
