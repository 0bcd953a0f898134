namespace Ludo.Data;

/// <summary>Applying or undoing one revision.</summary>
internal sealed record Step(Revision Revision, bool IsUp)
{
    public ScriptSection Section => IsUp ? Revision.Ups : Revision.Downs;

    public string Title =>
        Section.File is null && !IsUp
            ? $"Downs of {Revision.Number}, as stored in the database"
            : $"{(IsUp ? "Ups" : "Downs")} of {Revision.Number}, from {Section.File}";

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
