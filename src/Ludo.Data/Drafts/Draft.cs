using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>The next script in one dialect: what takes the scripts' schema to the model's, and back.</summary>
internal sealed class Draft
{
    private readonly SectionBuilder ups = new(isDowns: false);
    private readonly SectionBuilder downs = new(isDowns: true);
    private readonly List<string> records;

    public Draft(ScriptedSchema scripted, ModelSchema model, DraftChoices choices)
    {
        var before = scripted.Schema.Clone();
        Dialect = before.Dialect;
        Renamer = new Renamer(before, model.Schema);
        Renamer.Apply(choices.Renames);
        var renames = string.Join(";\n", Renamer.Ups);
        if (Renamer.Ups.Count > 0 && Dialect.RebuildsTables)
        {
            before.Objects.Clear();
            before.Objects.AddRange(scripted.ObjectsAfter(renames));
        }

        Comparison = new SchemaComparison(before, model, scripted.Origins, choices);
        var target = Comparison.Target;
        if (model.Schema.Tables.Exists(table => table.Rows.Count > 0))
        {
            var seeds = new SeedComparison(Comparison, scripted.RowsAfter(renames));
            seeds.Run();
            downs.AddRange(seeds.Downs);
        }

        var isNewDatabase = scripted.OwnScripts.Count == 0 && scripted.OlderTables.Count == 0;
        if (isNewDatabase && before.Tables.Count < target.Tables.Count)
            ups.AddRange(model.Setup);
        ups.AddRange(Renamer.Ups);
        ChangeWriter.Write(before, target, model, ups);
        ChangeWriter.Write(target, before, model, downs);
        downs.AddRange(Renamer.Downs);

        var keeps = choices.Keeps.Where(Comparison.Droppable.Contains).Select(Origins.KeepComment);
        records = [.. keeps, .. scripted.Origins.CommentsFor(target)];
    }

    public Dialect Dialect { get; }

    public Renamer Renamer { get; }

    public SchemaComparison Comparison { get; }

    public Findings Findings => Comparison.Findings;

    public bool IsEmpty => ups.IsEmpty;

    /// <summary>What its author must know before applying it.</summary>
    public IEnumerable<string> Warnings => Notes.Concat(ups.Warnings);

    public string Text => ScriptText.Of([Origins.Heading(Dialect), .. Notes, .. records], ups, downs);

    private IEnumerable<string> Notes =>
        Findings.Leftovers.Select(leftover => leftover.Note).Concat(Findings.Notes).Distinct();
}
