using System.Text;
using Microsoft.EntityFrameworkCore.Sqlite.Update.Internal;
using Microsoft.EntityFrameworkCore.Update;

namespace Ludo.Data;

/// <summary>
/// Lets <c>SaveChanges</c> find a row whose key or concurrency token plain SQL has spelt differently.
/// </summary>
/// <remarks>It writes the conditions that <see cref="ComparingSqlGenerator"/> does for a query.</remarks>
internal sealed class ComparingUpdateGenerator(UpdateSqlGeneratorDependencies dependencies)
    : SqliteUpdateSqlGenerator(dependencies)
{
    protected override void AppendWhereCondition(
        StringBuilder commandStringBuilder,
        IColumnModification columnModification,
        bool useOriginalValue
    )
    {
        var value = useOriginalValue ? columnModification.OriginalValue : columnModification.Value;
        var name = useOriginalValue ? columnModification.OriginalParameterName : columnModification.ParameterName;
        if (
            value is not null
            && columnModification.UseParameter
            && Condition(columnModification, name!) is { } condition
        )
            commandStringBuilder.Append(condition);
        else
            base.AppendWhereCondition(commandStringBuilder, columnModification, useOriginalValue);
    }

    private string? Condition(IColumnModification modification, string parameterName)
    {
        var column = SqlGenerationHelper.DelimitIdentifier(modification.ColumnName);
        var parameter = SqlGenerationHelper.GenerateParameterNamePlaceholder(parameterName);
        if (modification.TypeMapping.StoredType() == typeof(Guid))
            return $"{column} IN ({parameter}, lower({parameter}))";
        if (SqliteFunctions.CollationFor(modification.TypeMapping) is not { } collation)
            return null;

        var equal = $"{column} COLLATE {collation} = {parameter}";
        const string AddDays = SqliteFunctions.AddDays;
        return modification.IsKey && collation == SqliteFunctions.InstantCollation
            ? $"{column} >= {AddDays}({parameter}, -1) AND {column} < {AddDays}({parameter}, 2) AND {equal}"
            : equal;
    }
}
