namespace Ludo.CompilerServices;

/// <summary>The errors of one form, or of a method's other parameters.</summary>
/// <param name="binder">The request's binder.</param>
/// <param name="usesLabels">Whether a message calls a field by its label, and not by its name.</param>
internal sealed class ErrorList(Binder binder, bool usesLabels)
{
    // Enough for any page, and it keeps a body full of errors from making a far larger response.
    private const int MaxErrors = 1000;

    private readonly List<int> slotOrders = [];
    private int values;

    public Binder Binder => binder;

    public JsonBinding? Json => binder.Json;

    public bool IsPatch { get; init; }

    /// <summary>The form's type, if these are the errors of one.</summary>
    public FormMember? Form { get; init; }

    /// <summary>The lists whose items were not sent under their indexes, by <see cref="FieldPath.Key"/>.</summary>
    public Dictionary<string, RowNumbers>? Renumbered { get; private set; }

    public bool UsesLabels => usesLabels;

    public List<FieldError> All { get; } = [];

    /// <summary>The number of errors, including those past the limit.</summary>
    public int Count { get; private set; }

    /// <summary>Counts what is read, and returns the sum. Only JSON can hold many values in few bytes.</summary>
    public int CountValues(int count)
    {
        values += count;
        if (Json is not null)
            binder.Limits.JsonValues.Check(values);
        return values;
    }

    /// <summary>Whether a field, or anything in it, has an error. Past the limit of errors, any may.</summary>
    public bool HasAnyUnder(string field) =>
        Count > MaxErrors
        || All.Exists(error =>
            error.Path.StartsWith(field, StringComparison.Ordinal)
            && (field.Length == 0 || error.Path.AsSpan(field.Length) is [] or ['.' or '[', ..])
        );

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
            new FieldError(slot.SentName, message, arguments, binder.Messages, slot.Label)
            {
                IsLiteral = isLiteral,
                Path = slot.Name,
            }
        );
    }

    /// <summary>Starts to record the numbers of a list's items.</summary>
    public RowNumbers Renumber(string list, int unmoved)
    {
        Renumbered ??= new(StringComparer.OrdinalIgnoreCase);
        return Renumbered[FieldPath.Key(list)] = new RowNumbers(unmoved);
    }

    /// <summary>An error that the action adds to its form.</summary>
    public FieldError Describe(string name, string message, object?[] arguments)
    {
        var sentName = Json is null || Form is null || name.Length == 0 ? name : Json.Translate(Form.Type, name);
        return new(sentName, message, arguments, binder.Messages, new(name) { Form = Form }) { Path = name };
    }
}
