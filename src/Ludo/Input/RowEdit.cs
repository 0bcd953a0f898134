using System.Globalization;

namespace Ludo;

/// <summary>
/// A press of a button of <c>#{rows}</c> with no JavaScript. It is a note on the list or on the row, and changes the
/// fields before they are bound.
/// </summary>
/// <param name="KeepsErrors">Whether the page showed errors. Otherwise it is too early to.</param>
internal sealed record RowEdit(bool KeepsErrors)
{
    public const string Add = "add";
    public const string Remove = "remove";
    public const string Up = "up";
    public const string Down = "down";

    /// <summary>The note on a list whose form showed errors.</summary>
    public const string ShowedErrors = "errors";

    /// <summary>Does what the button asks for. Null if none was pressed.</summary>
    public static RowEdit? Apply(List<Field> fields)
    {
        var notes = fields.OfType<NoteField>().ToList();
        if (notes.Find(note => note.Note is Add or Remove or Up or Down) is not { } button)
            return null;

        fields.Remove(button);
        if (button.Note == Add)
            AddRow(fields, button);
        else if (button.Note == Remove)
            fields.RemoveAll(each => IsIn(each, button.Path));
        else
            MoveRow(fields, button.Path, button.Note == Up ? -1 : 1);
        return new RowEdit(notes.Exists(note => note.Note == ShowedErrors));
    }

    private static void AddRow(List<Field> fields, NoteField list)
    {
        var numbers = KeysOf(fields, list.Path)
            .Select(key => int.TryParse(key, CultureInfo.InvariantCulture, out var number) ? number : -1L);
        var key = (numbers.DefaultIfEmpty(-1).Max() + 1).ToString(CultureInfo.InvariantCulture);
        fields.Add(new NoteField(FieldPath.Join(list.Name, key, isMember: false), [.. list.Path, key], FieldNotes.Row));
    }

    private static void MoveRow(List<Field> fields, string[] row, int direction)
    {
        var list = row[..^1];
        var keys = KeysOf(fields, list);
        var from = keys.IndexOf(row[^1]);
        var to = from + direction;
        if (from < 0 || to < 0 || to == keys.Count)
            return;

        string[] earlier = [.. list, keys[Math.Min(from, to)]];
        string[] later = [.. list, keys[Math.Max(from, to)]];
        var moved = fields.FindAll(each => IsIn(each, later));
        fields.RemoveAll(each => IsIn(each, later));
        fields.InsertRange(fields.FindIndex(each => IsIn(each, earlier)), moved);
    }

    private static List<string> KeysOf(List<Field> fields, string[] list) =>
        [
            .. fields
                .Where(each => each.Path.Length > list.Length && IsIn(each, list))
                .Select(each => each.Path[list.Length])
                .Distinct(),
        ];

    private static bool IsIn(Field field, string[] path) => field.Path.AsSpan().StartsWith(path);
}
