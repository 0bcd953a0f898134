using System.ComponentModel;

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

    private readonly RequestInput input;
    private readonly InputNode? routed;
    private bool wantsBody;
    private bool wantsStructure;

    internal Binder(HttpContext http)
    {
        Http = http;
        input = RequestInput.Of(http);
        routed = input.Routed.Count == 0 ? null : new FieldNode(input.Routed);
        Errors = new ErrorList(this, usesLabels: false);
    }

    /// <summary>
    /// The 400 that names every value that was missing or wrong, or the 415 that says why; null when all were good.
    /// </summary>
    public IResult? Refusal
    {
        get
        {
            var mayLackBody = Errors.Count > 0 || wantsBody;
            if (mayLackBody && input.Body?.UnsupportedReason(Http.Request) is { } reason)
                return new ErrorResult(StatusCodes.Status415UnsupportedMediaType, reason);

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

    /// <summary>The slot of a value, a file, a list or a dictionary.</summary>
    /// <param name="name">The parameter's name.</param>
    /// <param name="takesJson">Whether a JSON body that does not have the name is the value itself.</param>
    public Slot Named(string name, bool takesJson = false)
    {
        var node = routed?.Member(name) ?? input.Sent.Member(name);
        if (takesJson)
            node ??= input.Json;

        return new Slot(Errors, null, name, node) { IsParameter = true };
    }

    /// <summary>
    /// The slot of a record or a class, whose members are sent as <c>order.name</c> or as <c>name</c>.
    /// </summary>
    public Slot Structure(string name) => Structure(name, Errors, keepsPrefix: true);

    /// <summary>Binds a form, which collects its own errors and does not fail the request.</summary>
    public Form<T> Form<T>(string name, Func<Slot, T> read)
    {
        var errors = new ErrorList(this, usesLabels: true) { Form = FormTypes.Of<T>() };
        var slot = Structure(name, errors, keepsPrefix: false);
        var form = new Form<T>(read(slot), slot.Node, errors.All, name, errors);
        Http.Features.Set<Form>(form);
        return form;
    }

    private Slot Structure(string name, ErrorList errors, bool keepsPrefix)
    {
        wantsStructure = true;
        var named = input.Sent.Member(name);
        var prefixed = named is { IsStructure: true } and not JsonInput { IsArray: true } ? named : null;
        if (prefixed is null && input.Json is { } json && (json.IsArray || !json.IsStructure))
            throw new BadHttpRequestException("The JSON body must be an object, with a member for each field.");
        wantsBody |= input.Body?.Kind == BodyKind.UrlEncoded || !Http.Request.QueryString.HasValue;
        var sent = prefixed ?? (input.Fields.Count > 0 || input.Json is null ? input.Sent : input.Json);
        return new Slot(errors, null, prefixed is not null && keepsPrefix ? name : "", InputNode.Layer(routed, sent))
        {
            IsRoot = true,
        };
    }
}

/// <summary>The errors of one form, or of a method's other parameters.</summary>
/// <param name="binder">The request's binder.</param>
/// <param name="usesLabels">Whether a message calls a field by its label, and not by its name.</param>
internal sealed class ErrorList(Binder binder, bool usesLabels)
{
    // Enough for any page, and it keeps a body full of errors from making a far larger response.
    private const int MaxErrors = 1000;

    private readonly List<int> slotOrders = [];

    public Binder Binder => binder;

    /// <summary>How many slots there have been.</summary>
    public int Slots { get; set; }

    /// <summary>The slots that have a <c>[Display]</c> name, for the errors that an action adds.</summary>
    public List<Slot> Labelled => field ??= [];

    /// <summary>The form's type, if these are the errors of one.</summary>
    public FormMember? Form { get; init; }

    /// <summary>The lists whose items were not sent under their indexes, by <see cref="FieldPath.Key"/>.</summary>
    public Dictionary<string, RowNumbers>? Renumbered { get; private set; }

    public bool UsesLabels => usesLabels;

    public List<FieldError> All { get; } = [];

    /// <summary>The number of errors, including those past the limit.</summary>
    public int Count { get; private set; }

    public void Add(Slot slot, string message, object?[] arguments, bool isLiteral = false)
    {
        Count++;
        if (Count > MaxErrors)
            return;

        // Rules are checked after every member is read, yet a page lists errors in the order of its fields.
        var index = slotOrders.FindLastIndex(order => order <= slot.Order) + 1;
        slotOrders.Insert(index, slot.Order);
        All.Insert(
            index,
            new FieldError(slot.Name, message, arguments, binder.Messages, slot.Label) { IsLiteral = isLiteral }
        );
    }

    /// <summary>Starts to record the numbers of a list's items.</summary>
    public RowNumbers Renumber(string list, int unmoved)
    {
        Renumbered ??= new(StringComparer.OrdinalIgnoreCase);
        return Renumbered[FieldPath.Key(list)] = new RowNumbers(unmoved);
    }

    /// <summary>An error that the action adds to its form.</summary>
    public FieldError Describe(string name, string message, object?[] arguments) =>
        new(
            name,
            message,
            arguments,
            binder.Messages,
            Labelled.Find(slot => slot.Name.Equals(name, StringComparison.OrdinalIgnoreCase))?.Label
                ?? new(name) { Form = Form }
        );
}
