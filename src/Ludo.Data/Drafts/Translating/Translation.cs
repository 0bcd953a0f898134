using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>The scripts for a dialect that an application gets when it already has scripts in another.</summary>
/// <remarks>
/// No database of the new kind has rows to carry from one revision to the next. So its first script makes the schema
/// as it is now, and the later ones are empty, and keep the numbers in step.
/// </remarks>
internal sealed class Translation
{
    private readonly ScriptedSchema source;
    private readonly ModelSchema model;
    private readonly Schema target;
    private readonly Dialect dialect;
    private readonly DefinitionTranslator definitions;

    /// <summary>The source's tables, each with what it becomes.</summary>
    private readonly Dictionary<TableDefinition, TableDefinition> tables = [];

    public Translation(DraftSession session, Dialect from, Dialect to)
    {
        dialect = to;
        source = session.ScriptsIn(from);
        model = session.ModelIn(to);
        definitions = new DefinitionTranslator(source, session.ModelIn(from).Types, model);

        var modules = session.ModulesIn(to);
        target = new SchemaComparison(modules.Schema, model, modules.Origins, new DraftChoices()).Target;
        AddTables();
        foreach (var (table, translated) in tables)
            AddColumns(table, translated);
        foreach (var (table, translated) in tables)
            AddConstraints(table, translated);
        AddRows();
        var objects = source.Schema.Objects.Where(each => each.Kind is SchemaObject.View or SchemaObject.Trigger);
        var ofModules = session.ModulesIn(from).Schema;
        foreach (var each in objects.Where(each => ofModules.FindObject(each.Kind, each.Name) is null))
            Omit($"the {each.Kind.ToLowerInvariant()} {each.Name}");

        var ups = new SectionBuilder(isDowns: false);
        var downs = new SectionBuilder(isDowns: true);
        ups.AddRange(model.Setup);
        ChangeWriter.Write(modules.Schema, target, model, ups);
        ChangeWriter.Write(target, modules.Schema, model, downs);
        var revision = source.OwnScripts.Count;
        var summary = $"This makes at once what the scripts up to {revision} make for {from.Name}.";
        FirstScript = ScriptText.Of(
            [Origins.Heading(to), summary, .. Omissions, .. modules.Origins.CommentsFor(target)],
            ups,
            downs
        );
    }

    public string FirstScript { get; }

    public string LaterScript =>
        ScriptText.Of(
            [$"Script 1 has already made this change for {dialect.Name}."],
            new(isDowns: false),
            new(isDowns: true)
        );

    /// <summary>What was written by hand, and only its author can translate.</summary>
    public List<string> Omissions { get; } = [];

    private void Omit(string what) =>
        Omissions.Add($"This lacks {what}, which is written for {source.Schema.Dialect.Name}. Add it by hand.");

    private TableDefinition? FindInTarget(TableName? name) =>
        target.Tables.Find(table => table.Name.Name.Equals(name?.Name, StringComparison.OrdinalIgnoreCase));

    // What a draft made and the model has given up is left behind.
    private void AddTables()
    {
        var virtualTables = source.Schema.Tables.FindAll(table => table.Modifier.Length > 0 && table.HasUnknownColumns);
        foreach (var table in source.Schema.Tables)
        {
            var isShadow = virtualTables.Exists(each =>
                table.Name.Name.StartsWith($"{each.Name.Name}_", StringComparison.Ordinal)
            );
            var translated = FindInTarget(table.Name);
            if (translated is null && table.HasUnknownColumns)
                Omit($"the table {table.Name}");
            if (translated is null && !table.IsDrafted && !table.HasUnknownColumns && !isShadow)
            {
                translated = new TableDefinition(
                    new TableName(null, definitions.NameOf(table.Name.Name)),
                    target.Names
                );
                target.Tables.Add(translated);
            }

            if (translated is { IsExternal: false })
                tables[table] = translated;
        }
    }

    private void AddColumns(TableDefinition table, TableDefinition translated)
    {
        foreach (var column in table.Columns.Where(each => each.Type.Length > 0 || !table.IsExternal))
        {
            var name = $"{table.Name}.{column.Name}";
            var existing = DefinitionTranslator.FindColumn(translated, column.Name);
            if (existing is null && column.IsDrafted)
                continue;
            if (existing is null && column.Computed is not null)
            {
                Omit($"the computed column {name}");
                continue;
            }

            if (existing is null)
            {
                existing = definitions.Translate(table, column, ReferencedType(table, column));
                translated.Columns.Add(existing);
            }

            // A draft's own default was only for the rows that were there.
            var hasOwnDefault = column is { IsDrafted: false, Default: not null, IsNumbered: false };
            if (hasOwnDefault && existing is { Default: null, Identity: null })
            {
                var value = definitions.TranslateDefault(column, existing);
                translated.ChangeColumn(existing.Name, each => each with { Default = value });
                if (value is null)
                    Omit($"the default of {name}");
            }
        }
    }

    // A foreign key must have the type of the column that it refers to.
    private string? ReferencedType(TableDefinition table, ColumnDefinition column) =>
        table
            .ForeignKeys.SelectMany(key =>
                key.Columns.Zip(source.Schema.PrincipalColumnsOf(key))
                    .Where(pair => source.Schema.Names.Equals(pair.First, column.Name))
                    .Select(pair => DefinitionTranslator.FindColumn(FindInTarget(key.Principal), pair.Second)?.Type)
            )
            .FirstOrDefault();

    private void AddConstraints(TableDefinition table, TableDefinition translated)
    {
        foreach (var constraint in table.Constraints.Where(each => !each.IsDrafted))
        {
            var isInModel = translated.Constraints.Exists(each =>
                each.Name?.Equals(constraint.Name, StringComparison.OrdinalIgnoreCase) == true
                || DefinitionTranslator.Covers(each, constraint)
            );
            if (isInModel)
                continue;
            if (definitions.Translate(constraint, translated, FindInTarget(constraint.Principal)) is { } result)
                new TableEditor(target, translated).AddConstraint(result);
            else
                Omit(constraint.Describe(table.Name));
        }
    }

    private void AddRows()
    {
        if (source.Schema.Dialect.RebuildsTables)
        {
            using var rows = new RowTranslator(source, model);
            foreach (var (table, translated) in tables.Where(pair => rows.HasRows(pair.Key)))
                translated.RowStatements = rows.Translate(table, translated);
            return;
        }

        var inserting = source.OwnScripts.Where(script =>
            Origins.DraftedFor(script) is null && script.Ups.Statements.Any(statement => statement.StartsWith("INSERT"))
        );
        foreach (var script in inserting)
            Omit($"what {script.Ups.File} inserts");
    }
}
