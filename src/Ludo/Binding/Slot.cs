using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace Ludo.CompilerServices;

/// <summary>
/// One position in a request's values, from which a generated binder reads a parameter, a member or an item.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed partial class Slot
{
    private readonly ErrorList errors;
    private readonly Slot? parent;
    private readonly string step;
    private readonly string? display;
    private bool hasFailed;
    private bool wasLeftOut;
    private Mode mode;

    internal Slot(ErrorList errors, Slot? parent, string step, InputNode? node, string? display = null)
    {
        this.errors = errors;
        this.parent = parent;
        this.step = step;
        this.display = display;
        Node = node;
        Order = errors.CountValues(1);
        mode = parent?.mode ?? (errors.IsPatch ? Mode.Merged : Mode.None);
    }

    // What holds for a slot and for all under it.
    [Flags]
    private enum Mode : byte
    {
        None = 0,

        /// <summary>It is part of a patch, and in no list, so a null removes a dictionary's entry.</summary>
        Merged = 1,

        /// <summary>A converter has made its value.</summary>
        Converted = 2,

        /// <summary>It is absent, as it would be in the JSON that the application writes.</summary>
        LeftOut = 4,

        /// <summary>A validator may ask for it.</summary>
        Remembered = 8,
    }

    /// <summary>Whether the request does not name it.</summary>
    public bool IsAbsent => Node is null && !hasCurrent;

    /// <summary>Whether it is absent, or a JSON <c>null</c>.</summary>
    public bool IsNull => Node?.IsNull ?? !hasCurrent;

    /// <summary>Whether it is absent, null, or nothing but empty fields.</summary>
    public bool IsBlank => Node?.IsBlank ?? !hasCurrent;

    /// <summary>Whether its control was on the page, so that a box which sent nothing is unticked.</summary>
    public bool WasShown => Node?.Notes().Contains(FieldNotes.Present) == true;

    /// <summary>How many slots were read before it.</summary>
    internal int Order { get; }

    internal InputNode? Node { get; private set; }

    internal bool IsParameter { get; init; }

    internal bool IsRoot { get; init; }

    /// <summary>Its whole name: <c>lines[0].count</c>.</summary>
    internal string Name => parent is null ? step : FieldPath.Join(parent.Name, step, !IsItem);

    /// <summary>Its whole name for the client, which may be that in JSON: <c>lines[0].unit_price</c>.</summary>
    internal string SentName
    {
        get
        {
            var own = UsesJsonName ? JsonMember!.NameInPlaceOf(step) : step;
            return parent is null ? own : FieldPath.Join(parent.SentName, own, !IsItem);
        }
    }

    /// <summary>What a message calls it.</summary>
    internal FieldLabel Label
    {
        get
        {
            if (!errors.UsesLabels && Name.Length > 0)
                return new(SentName, IsQuoted: true);

            return IsItem ? parent!.Label : new(Name, display) { Form = errors.Form };
        }
    }

    private bool IsItem { get; init; }

    private Messages Messages => errors.Binder.Messages;

    /// <summary>The slot of a member, which is also found under its name in JSON.</summary>
    public Slot Member(string name, string? jsonName = null, string? display = null)
    {
        if (jsonRecord is not null)
            return Remember(name, MemberInJson(name, jsonName, display));
        if (jsonName is not null && Node?.Member(jsonName) is { } renamed)
            return Remember(name, new(errors, this, jsonName, renamed, display));

        return Remember(name, new(errors, this, name, Node?.Member(name), display));
    }

    /// <summary>Reports that it is required, unless JSON has no need to name it, and returns the substitute.</summary>
    public T Missing<T>(T standIn)
    {
        // Of a converter's value, only a member with no getter is missing. Nothing can be said of it.
        if (mode.HasFlag(Mode.Converted) && Node is null && parent?.current is not null)
            hasFailed = true;
        else if (mode.HasFlag(Mode.LeftOut))
            wasLeftOut = true;
        else
            Fail("validation.required");
        return standIn;
    }

    /// <summary>
    /// Reads one value. Of several the first counts, except that a ticked box beats its hidden twin in either order.
    /// </summary>
    public T Value<T, TFormat>()
        where TFormat : IValueFormat<T>
    {
        var value = default(T)!;
        var isRead = false;
        foreach (var text in Node!.Texts)
        {
            if (typeof(T) != typeof(string) && string.IsNullOrWhiteSpace(text))
                continue;
            if (!TryRead<T, TFormat>(text, out value))
            {
                var expected = jsonReader?.EnumNames is [_, ..] names
                    ? new Expectation("validation.choice", string.Join(", ", names))
                    : TFormat.Expected(text);
                Fail(expected.Key, expected.Arguments);
                return default!;
            }

            if (WallClockReader.ZoneFor<T, TFormat>(text) is { } zone)
                return WallClockReader.ToInstant<T, TFormat>(value, zone, ShownTimes.Of(errors.Binder.Http).Find(Name));
            if (value is not false)
                return value;
            isRead = true;
        }

        if (!isRead && !TryReadAsObject<T, TFormat>(out value))
            Fail(Node.IsBlank ? "validation.required" : "validation.invalid");
        return typeof(T) == typeof(string) ? (T)(object)"" : value;
    }

    /// <summary>Reads a <c>[Flags]</c> enum, which has the flags of all its values.</summary>
    public T Flags<T, TFormat>()
        where T : struct, Enum
        where TFormat : IValueFormat<T>
    {
        var all = default(T);
        var whole = Node!;
        var items = whole.IsStructure ? whole.Entries().Select(entry => entry.Value) : [];
        foreach (var (index, node) in whole.Repeats().Concat(items).Index())
        {
            errors.Binder.Limits.Items.Check(index + 1);
            errors.CountValues(1);
            Node = node;
            if (!node.IsBlank)
                all = FlagSets.Union(all, Value<T, TFormat>());
            if (hasFailed)
                break;
        }

        Node = whole;
        return all;
    }

    /// <summary>Reads one file.</summary>
    public Upload File()
    {
        if (Node!.Files is [var file, ..])
            return file;
        Fail("validation.file");
        return null!;
    }

    /// <summary>Reads a record or a class, and then runs its own validation if all its members are valid.</summary>
    public T Structure<T>(Func<Slot, T> read, Rule[]? rules = null)
    {
        // One that is absent is still read, so that each of its members says what it lacks. That must end for a type
        // that holds itself.
        if (IsAbsent && parent is { Node: null, parent.Node: null })
            return Missing(default(T)!);
        if (IsRoot && Node?.Json is { IsObject: false })
            throw Binder.NoObject();
        if (!IsRoot && Node is { IsStructure: false, IsBlank: false } or JsonInput { IsArray: true })
        {
            Fail("validation.invalid");
            return default!;
        }

        jsonRecord = errors.Json?.RecordOf(typeof(T));
        var before = errors.Count;
        T value;
        try
        {
            value = read(this);
        }
        catch (Exception exception)
            when (exception is ArgumentException or FormatException or ValidationException
                || (errors.Count > before && exception is not BadHttpRequestException)
            )
        {
            // A constructor or a setter has its own guards, and may have been given the stand-in for a missing value.
            if (errors.Count == before)
                Fail("validation.invalid");
            hasFailed = true;
            return default!;
        }

        isMade = true;
        if (errors.Count == before && rules is not null)
            Check(value, rules, value);
        if (errors.Count == before && value is IValidatableObject validatable)
        {
            foreach (var result in validatable.Validate(Context(validatable)))
                Report(result);
        }

        Node?.Json?.DropIndex();
        return value;
    }

    internal void Fail(string message, params object?[] arguments)
    {
        hasFailed = true;
        errors.Add(this, message, arguments);
    }

    private bool TryRead<T, TFormat>(string text, out T value)
        where TFormat : IValueFormat<T>
    {
        // A text needs no second copy.
        if (typeof(TFormat) == typeof(TextFormat))
        {
            value = (T)(object)text;
            return true;
        }

        if (TFormat.TryRead(text, out value))
            return true;
        if (TFormat.FollowsLanguage)
            return DatePatterns.TryRead(text, Messages, out value);
        if (ReadJsonLiteral<T>(text) is not T literal)
            return false;
        value = literal;
        return true;
    }
}
