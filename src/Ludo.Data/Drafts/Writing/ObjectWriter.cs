namespace Ludo.Data;

/// <summary>Writes the changes to what tables depend on: schemas, extensions, types and sequences.</summary>
internal sealed class ObjectWriter(Schema from, Schema to, SectionBuilder section)
{
    public void WriteAdditions()
    {
        foreach (var wanted in to.Objects.Where(each => each.Kind != SchemaObject.Trigger))
        {
            var existing = from.FindObject(wanted.Kind, wanted.Name);
            if (existing is null)
                section.Add(wanted.Sql);

            // No statement removes a value, so the Downs leave it, and the Ups may find it there.
            foreach (var label in existing is null ? [] : wanted.Labels.Except(existing.Labels))
                section.Add($"ALTER TYPE {to.Dialect.QuoteName(wanted.Name)} ADD VALUE IF NOT EXISTS {label}");
        }

        foreach (var sequence in to.Sequences)
        {
            var existing = from.FindSequence(sequence.Name);
            if (existing is null)
                Create(sequence);
            else if (!existing.CountsLike(sequence))
                Alter(existing, sequence);
        }
    }

    public void WriteRemovals()
    {
        foreach (var sequence in from.Sequences.Where(each => to.FindSequence(each.Name) is null))
        {
            section.MarkLoss($"Drops the sequence {sequence.Name}, with its position.");
            section.Add($"DROP SEQUENCE {to.Dialect.QuoteName(sequence.Name)}");
        }

        // A schema or an extension may have been there before, for others.
        var removed = from.Objects.Where(each =>
            each.Kind is SchemaObject.Type or SchemaObject.Collation && to.FindObject(each.Kind, each.Name) is null
        );
        foreach (var each in removed.Reverse())
            section.Add($"DROP {each.Kind} {to.Dialect.QuoteName(each.Name)}");
    }

    private static string? Option(string words, string? value) => value is null ? null : $"{words} {value}";

    private void Create(SequenceDefinition sequence) =>
        section.Add(
            SqlText.Join(
                $"CREATE SEQUENCE {to.Dialect.QuoteName(sequence.Name)}",
                Option("AS", sequence.Type),
                Option("START WITH", sequence.Start),
                Option("INCREMENT BY", sequence.Increment),
                Option("MINVALUE", sequence.Min),
                Option("MAXVALUE", sequence.Max),
                sequence.IsCyclic ? "CYCLE" : null
            )
        );

    private void Alter(SequenceDefinition before, SequenceDefinition after)
    {
        var cycle = after.IsCyclic ? "CYCLE" : "NO CYCLE";
        section.Add(
            SqlText.Join(
                $"ALTER SEQUENCE {to.Dialect.QuoteName(after.Name)}",
                Option("INCREMENT BY", after.Increment),
                Option("MINVALUE", after.Min) ?? "NO MINVALUE",
                Option("MAXVALUE", after.Max) ?? "NO MAXVALUE",
                before.IsCyclic == after.IsCyclic ? null : cycle
            )
        );
    }
}
