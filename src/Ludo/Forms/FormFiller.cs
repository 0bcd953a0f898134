using System.ComponentModel;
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
        Add(Text<T, TFormat>(value));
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
