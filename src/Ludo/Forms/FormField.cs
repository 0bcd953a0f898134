using System.Globalization;
using Ludo.CompilerServices;

namespace Ludo;

/// <summary>One field of a form, as a page shows it.</summary>
public sealed class FormField
{
    private readonly Form form;
    private readonly Messages? language;

    /// <summary>The form as a whole, which has no name.</summary>
    internal FormField(Form form, Messages? language)
    {
        this.form = form;
        this.language = language;
        Name = "";
        SentName = "";
        Node = form.Input;
        Member = form.Description;
    }

    private FormField(FormField parent, string name, string step, InputNode? node, FormMember? member)
    {
        form = parent.form;
        language = parent.language;
        Name = name;
        var isMember = parent.Member is null ? !step.All(char.IsAsciiDigit) : parent.Member.Item is null;
        SentName = FieldPath.Join(parent.SentName, step, isMember);
        Parent = parent;
        Node = form.Replacement(SentName) ?? node;
        Member = member;
    }

    /// <summary>For the input's <c>name</c>.</summary>
    public string Name { get; }

    /// <summary>For its <c>id</c>: <c>lines[0].count</c> gives <c>lines_0_count</c>.</summary>
    public string Id => string.Join('_', FieldPath.Split(Name));

    /// <summary>The text as it was typed, or null. The ticked boxes of a <c>[Flags]</c> enum are one text.</summary>
    public string? Value
    {
        get
        {
            if (Texts.Count == 0)
                return null;

            return Member is { IsFlags: true } ? string.Join(", ", Texts.Where(text => text.Length > 0)) : Texts[0];
        }
    }

    /// <summary>Every text of a field that is sent several times, or each flag of a <c>[Flags]</c> enum.</summary>
    public IReadOnlyList<string> Values => field ??= Member is { IsFlags: true } ? SingleFlags(Member) : Texts;

    /// <summary>Whether it is a box that is ticked.</summary>
    public bool IsChecked => Texts.Any(FlagFormat.IsTrue);

    /// <summary>All that is wrong with it.</summary>
    public IReadOnlyList<FieldError> Errors => field ??= FindErrors();

    /// <summary>The message of its first error, or null.</summary>
    public string? Error
    {
        get
        {
            if (Errors.Count == 0)
                return null;

            return language is null ? Errors[0].Message : Errors[0].In(language);
        }
    }

    /// <summary><c>hasError</c> if it has one, and otherwise empty.</summary>
    public string ErrorClass => Errors.Count > 0 ? "hasError" : "";

    /// <summary>
    /// Its name with no prefix, and with the numbers that its rows were sent under. Errors have that.
    /// </summary>
    internal string SentName { get; }

    internal Form Form => form;

    internal FormField? Parent { get; }

    internal InputNode? Node { get; }

    /// <summary>Null if the form's type is not known, or has no such member.</summary>
    internal FormMember? Member { get; }

    /// <summary>Its text with all that <see cref="Value"/> may leave out, such as a time's microseconds.</summary>
    internal string? ExactValue => Value is { } text ? FieldNotes.Restore(text, Node!.Notes()) : null;

    /// <summary>Whether it is part of a nested record that may be left empty as a whole.</summary>
    internal bool IsInOptional => Parent is not null && (Parent.IsOptional || Parent.IsInOptional);

    internal FieldLabel Label => new(SentName) { Form = form.Description };

    private bool IsOptional => Member is { Kind: FormMemberKind.Structure, IsNullable: true, Name.Length: > 0 };

    // Showing a default there would make a record of one that is null.
    private bool IsInEmptyOptional =>
        (IsOptional && Node is null or { IsBlank: true }) || Parent?.IsInEmptyOptional == true;

    // The items of a list that share one name, as ticked boxes do, are one field on the page.
    private IReadOnlyList<string> Texts =>
        field ??= Node?.Texts is [_, ..] own ? own : [.. Node?.Entries().SelectMany(item => item.Value.Texts) ?? []];

    /// <summary>A field under this one. An index in the name is that of the item in the form's value.</summary>
    /// <param name="name">The rest of its name.</param>
    /// <param name="showsDefaults">Whether a member that was not sent has the text of its default.</param>
    internal FormField At(string name, bool showsDefaults = false)
    {
        if (name.Length == 0)
            return this;

        var wholeName = FieldPath.Join(Name, name, isMember: true);
        var steps = Parent is null ? form.WithoutPrefix(FieldPath.Split(name)) : FieldPath.Split(name);
        var current = this;
        foreach (var step in steps)
        {
            var sentStep = form.SentStep(current.SentName, step);
            var member = current.Member?.At(step);
            var node = current.Node?.Member(sentStep);
            if (node is null && showsDefaults && member?.WriteDefault is { } write && !current.IsInEmptyOptional)
                node = FormFiller.Fill(write);
            current = new FormField(current, wholeName, sentStep, node, member);
        }

        return current;
    }

    /// <summary>The items of a list or the entries of a dictionary, under the numbers or keys that were sent.</summary>
    internal IEnumerable<(string Key, FormField Field)> Items()
    {
        var repeated = (Node?.Repeats() ?? [])
            .Where(item => item.Texts.Count > 0)
            .Select((item, index) => KeyValuePair.Create(index.ToString(CultureInfo.InvariantCulture), item));
        return repeated.Concat(Node?.Entries() ?? []).Select(entry => (entry.Key, Item(entry.Key, entry.Value)));
    }

    internal FormField Item(string key, InputNode? node) =>
        new(this, FieldPath.Join(Name, key, isMember: false), key, node, Member?.Item);

    private List<FieldError> FindErrors()
    {
        if (form.Errors.Count == 0)
            return [];

        var items = Enumerable.Range(0, Node?.Repeats().Count() ?? 0);
        var ofItems = items.SelectMany(index => form.ErrorsAt(FormattableString.Invariant($"{SentName}[{index}]")));
        return [.. form.ErrorsAt(SentName), .. ofItems];
    }

    private IReadOnlyList<string> SingleFlags(FormMember member)
    {
        if (!Enum.TryParse(member.Type, Value, ignoreCase: true, out var value))
            return Texts;

        return [.. member.EnumChoices.Where(((Enum)value).HasFlag).Select(flag => flag.ToString())];
    }
}
