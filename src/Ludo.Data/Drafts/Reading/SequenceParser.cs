namespace Ludo.Data;

/// <summary>Parses the options of <c>CREATE SEQUENCE</c> and <c>ALTER SEQUENCE</c>.</summary>
internal static class SequenceParser
{
    public static SequenceDefinition Apply(SqlCursor sql, SequenceDefinition sequence)
    {
        while (!sql.AtEnd)
            sequence = ApplyOption(sql, sequence);
        return sequence;
    }

    private static SequenceDefinition ApplyOption(SqlCursor sql, SequenceDefinition sequence)
    {
        if (sql.Take("RENAME", "TO"))
            return sequence with { Name = sequence.Name with { Name = sql.TakeName() } };
        if (sql.Take("AS"))
            return sequence with { Type = sql.TakeName() };
        if (sql.Take("START"))
            return sequence with { Start = TakeNumber(sql) };
        if (sql.Take("INCREMENT"))
            return sequence with { Increment = TakeNumber(sql) };
        if (sql.Take("MINVALUE"))
            return sequence with { Min = TakeNumber(sql) };
        if (sql.Take("MAXVALUE"))
            return sequence with { Max = TakeNumber(sql) };
        if (sql.Take("CYCLE"))
            return sequence with { IsCyclic = true };
        if (sql.Take("NO", "MINVALUE"))
            return sequence with { Min = null };
        if (sql.Take("NO", "MAXVALUE"))
            return sequence with { Max = null };
        if (sql.Take("NO", "CYCLE"))
            return sequence with { IsCyclic = false };
        sql.Skip();
        return sequence;
    }

    private static string TakeNumber(SqlCursor sql)
    {
        sql.TakeAny("WITH", "BY", "=");
        var start = sql.Position;
        sql.Take("-");
        sql.Skip();
        return sql.TextFrom(start);
    }
}
