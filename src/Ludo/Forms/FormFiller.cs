using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Globalization;

namespace Ludo.CompilerServices;

/// <summary>Turns a value into the fields that would bind it, for a form that edits it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class FormFiller
{
    private const int MaxDepth = 64;

    private readonly List<Field> fields;
    private readonly string[] path;

    private FormFiller(List<Field> fields, string[] path)
    {
        this.fields = fields;
        this.path = path;
    }

    /// <summary>The form for a value.</summary>
    public static Form<T> Fill<T>(T value, Action<FormFiller, T> write)
    {
        ArgumentNullException.ThrowIfNull(value);
        var filler = new FormFiller([], []);
        write(filler, value);
        return new Form<T>(value, new FieldNode(filler.fields), [], null, null);
    }

    /// <summary>The fields of one member's value.</summary>
    internal static InputNode Fill(Action<FormFiller> write)
    {
        var filler = new FormFiller([], []);
        try
        {
            write(filler);
        }
        catch (Exception refused) when (refused is ArgumentException or FormatException or ValidationException)
        {
            // An initial value is read from an instance, whose constructor refused the stand-ins for the other members.
        }

        return new FieldNode(filler.fields.FindAll(each => each.Name != ShownTimes.FieldName));
    }

    /// <summary>The filler for a member. It is known to the form even if its value is null.</summary>
    public FormFiller Member(string name)
    {
        if (path.Length == MaxDepth)
            throw new InvalidOperationException(
                $"The value contains itself, through '{name}', so no form can show it. Mark that member [NoBinding]."
            );
        var member = new FormFiller(fields, [.. path, name]);
        member.Add(null);
        return member;
    }

    /// <summary>Writes a value as an HTML input takes it.</summary>
    public void Value<T, TFormat>(T value)
        where TFormat : IValueFormat<T>
    {
        var text = Text<T, TFormat>(value);
        Add(text);
        if (ExactTime<T, TFormat>(value) is { } exact && exact != text)
            fields.Add(new NoteField("", path, FieldNotes.Was([text], [exact])));
        if (TFormat.IsInstant && CurrentTimeZone.Value is not null)
            fields.Add(ShownTimes.FieldFor(path, Shown(value)));
    }

    /// <summary>Writes a list as one text.</summary>
    public void Joined<T, TFormat>(IEnumerable<T> items, string separator)
        where TFormat : IValueFormat<T>
    {
        Add(string.Join(separator, items.Select(Text<T, TFormat>)));
        if (!TFormat.IsInstant || CurrentTimeZone.Value is null)
            return;
        foreach (var (index, item) in items.Index())
            fields.Add(ShownTimes.FieldFor([.. path, index.ToString(CultureInfo.InvariantCulture)], Shown(item)));
    }

    /// <summary>Writes each item under its index.</summary>
    public void List<T>(IEnumerable<T> items, Action<FormFiller, T> write)
    {
        foreach (var (index, item) in items.Index())
            write(Member(index.ToString(CultureInfo.InvariantCulture)), item);
    }

    /// <summary>Writes each value under its key.</summary>
    public void Map<TKey, TFormat, T>(IEnumerable<KeyValuePair<TKey, T>> entries, Action<FormFiller, T> write)
        where TFormat : IValueFormat<TKey>
    {
        foreach (var (key, value) in entries)
            write(Member(Text<TKey, TFormat>(key)), value);
    }

    /// <summary>An instant as a datetime-local input takes it.</summary>
    internal static string InputText<T>(T instant) =>
        Shown(instant).ToString(DateTimeFormat.InputPattern, CultureInfo.InvariantCulture);

    // The field will be read as an instant, so a value of unspecified kind is one too.
    private static DateTimeOffset Shown<T>(T instant) =>
        CurrentTimeZone.Convert(
            instant is DateTime time ? TimeZones.InstantOf(time) : ((DateTimeOffset)(object)instant!).ToUniversalTime()
        );

    // A time with the digits that an input cannot hold. Null for any other value.
    private static string? ExactTime<T, TFormat>(T value)
        where TFormat : IValueFormat<T>
    {
        const string Time = "HH:mm:ss.FFFFFFF";
        const string DateAndTime = "yyyy-MM-ddT" + Time;
        var culture = CultureInfo.InvariantCulture;
        return value switch
        {
            _ when TFormat.IsInstant && TFormat.FollowsLanguage => Shown(value).ToString(DateAndTime, culture),
            DateTime time when TFormat.FollowsLanguage => time.ToString(DateAndTime, culture),
            TimeOnly time when typeof(TFormat) == typeof(TimeFormat) => time.ToString(Time, culture),
            _ => null,
        };
    }

    // Time inputs take neither an offset nor more than milliseconds.
    private static string Text<T, TFormat>(T value)
        where TFormat : IValueFormat<T> =>
        value switch
        {
            _ when TFormat.IsInstant && TFormat.FollowsLanguage => InputText(value),
            DateTime time when TFormat.FollowsLanguage => time.ToString(
                DateTimeFormat.InputPattern,
                CultureInfo.InvariantCulture
            ),
            DateTime time when TFormat.IsInstant && CurrentTimeZone.Value is not null => TFormat
                .Write((T)(object)TimeZones.InstantOf(time).UtcDateTime, [])
                .ToString(),
            TimeOnly time when typeof(TFormat) == typeof(TimeFormat) => time.ToString(
                "HH:mm:ss.FFF",
                CultureInfo.InvariantCulture
            ),
            _ => TFormat.Write(value, stackalloc char[ValueFormats.ScratchLength]).ToString(),
        };

    private void Add(string? text) => fields.Add(new Field("", path, text));
}
