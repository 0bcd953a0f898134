namespace Ludo.Data;

/// <summary>Applying or undoing one revision.</summary>
internal sealed record Step(Revision Revision, bool IsUp)
{
    public ScriptSection Section => IsUp ? Revision.Ups : Revision.Downs;

    public string Title =>
        IsUp
            ? $"Ups of {Revision.Number}, from {Section.File}"
            : $"Downs of {Revision.Number}, as stored in the database";

    /// <summary>The SQL, for a person to read.</summary>
    public string Listing
    {
        get
        {
            if (Section.Statements.Count > 0)
                return Section.Text.Trim('\n');
            return IsUp ? "-- Nothing to run." : "-- There are none, so nothing is undone.";
        }
    }

    public static Step Up(int number, Script script) => new(new Revision(number, script.Ups, script.Downs), IsUp: true);
}
