using System.ComponentModel;
using Ludo.Forms;

namespace Ludo.CompilerServices;

/// <summary>
/// Gives each parameter of one method its slot in a request's values, and collects their validation errors.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Binder
{
    private static readonly ErrorResult RowEditWithoutForm = new(
        StatusCodes.Status400BadRequest,
        "A button of #{rows} asks for the form to be shown again, so the action must take it as a Form<T>."
    );

    private static readonly ErrorResult NoPatch = new(
        StatusCodes.Status415UnsupportedMediaType,
        "The body must be a JSON merge patch. Send application/merge-patch+json or application/json."
    );

    private readonly RequestInput input;
    private readonly InputNode? routed;
    private bool wantsBody;
    private bool wantsStructure;
    private bool wantsPatch;

    internal Binder(HttpContext http)
    {
        Http = http;
        input = RequestInput.Of(http);
        routed = input.Routed.Count == 0 ? null : new FieldNode(input.Routed);
        Json = input.Body?.Kind == BodyKind.Json ? ApplicationSingletons.Of(http).Get<JsonSettings>().Binding : null;
        Errors = new ErrorList(this, usesLabels: false);
    }

    /// <summary>
    /// The 400 that names every value that was missing or wrong, or the 415 that says why; null when all were good.
    /// </summary>
    public IResult? Refusal
    {
        get
        {
            if (Unsupported is { } unsupported)
                return unsupported;
            if (input.RowEdit is not null && wantsStructure && Http.Features.Get<Form>() is null)
                return RowEditWithoutForm;

            return Errors.Count > 0 ? new InvalidResult(Errors.All) : null;
        }
    }

    internal HttpContext Http { get; }

    internal InputLimits Limits => input.Limits;

    internal bool HasNotes => input.HasNotes;

    internal RowEdit? RowEdit => input.RowEdit;

    internal Messages Messages => field ??= Languages.MessagesOf(Http);

    internal ErrorList Errors { get; }

    /// <summary>Null unless the body is JSON.</summary>
    internal JsonBinding? Json { get; }

    internal TimeProvider Time => ApplicationSingletons.Of(Http).Get<TimeProvider>();

    internal PendingValidators Validators => field ??= new(Http);

    private ErrorResult? Unsupported
    {
        get
        {
            if (wantsPatch && Json is null)
                return NoPatch;
            var mayLackBody = Errors.Count > 0 || wantsBody;
            return mayLackBody && input.Body?.UnsupportedReason(Http.Request) is { } reason
                ? new ErrorResult(StatusCodes.Status415UnsupportedMediaType, reason)
                : null;
        }
    }

    /// <summary>Runs the validators of what has been bound, and then gives the <see cref="Refusal"/>.</summary>
    public async ValueTask<IResult?> Validate()
    {
        if (Unsupported is null)
            await Validators.Run(Http.RequestAborted);
        return Refusal;
    }

    /// <summary>The slot of a value, a file, a list or a dictionary.</summary>
    /// <param name="name">The parameter's name.</param>
    /// <param name="takesJson">Whether a JSON body that does not have the name is the value itself.</param>
    public Slot Named(string name, bool takesJson = false)
    {
        var node = routed?.Member(name) ?? input.Sent.Member(name);
        var member = Json?.RecordOf(typeof(object)).Member(name);
        var renamed = node is null && member is not null ? input.Json!.Member(member.Name) : null;
        node ??= renamed ?? (takesJson ? input.Json : null);

        return new Slot(Errors, null, name, node)
        {
            IsParameter = true,
            JsonMember = member,
            UsesJsonName = renamed is not null,
        };
    }

    /// <summary>
    /// The slot of a record or a class, whose members are sent as <c>order.name</c> or as <c>name</c>.
    /// </summary>
    public Slot Structure(string name) => Structure(name, Errors, keepsPrefix: true);

    /// <summary>Binds a form, which collects its own errors and does not fail the request.</summary>
    public Form<T> Form<T>(string name, Func<Slot, T> read)
    {
        var errors = new ErrorList(this, usesLabels: true) { Form = FormTypes.Of<T>() };
        return FormOf(name, Structure(name, errors, keepsPrefix: false), errors, read);
    }

    /// <summary>Takes the JSON body and the route's values as a patch, which is bound when it is applied.</summary>
    public Patch<T> Patch<T>(string name, Func<Slot, T> read)
    {
        wantsPatch = true;
        if (input.Json is { IsObject: false })
            throw NoObject();

        // A repeated key is refused now, and not once the action has begun.
        _ = input.Json?.Entries();
        return new Patch<T>(this, name, InputNode.Layer(routed, input.Json), read);
    }

    internal static BadHttpRequestException NoObject() =>
        new("The JSON body must be an object, with a member for each field.");

    /// <summary>Binds a patch over a value.</summary>
    internal Form<T> Merge<T>(string name, InputNode? patch, T current, Func<Slot, T> read)
    {
        var errors = new ErrorList(this, usesLabels: true) { Form = FormTypes.Of<T>(), IsPatch = true };
        var slot = new Slot(errors, null, "", patch) { IsRoot = true };
        slot.LayOver(current);
        return FormOf(name, slot, errors, read);
    }

    private Form<T> FormOf<T>(string name, Slot slot, ErrorList errors, Func<Slot, T> read)
    {
        var form = new Form<T>(read(slot), slot.Node, errors.All, name, errors);
        Http.Features.Set<Form>(form);
        return form;
    }

    private Slot Structure(string name, ErrorList errors, bool keepsPrefix)
    {
        wantsStructure = true;
        var named = input.Sent.Member(name);
        var prefixed = named is { IsStructure: true } and not JsonInput { IsArray: true } ? named : null;

        // Any other value that is no object may still suit a converter.
        if (prefixed is null && input.Json is { IsBlank: true })
            throw NoObject();
        wantsBody |= input.Body?.Kind == BodyKind.UrlEncoded || !Http.Request.QueryString.HasValue;
        var sent = prefixed ?? (input.Fields.Count > 0 || input.Json is null ? input.Sent : input.Json);
        return new Slot(errors, null, prefixed is not null && keepsPrefix ? name : "", InputNode.Layer(routed, sent))
        {
            IsRoot = true,
        };
    }
}
