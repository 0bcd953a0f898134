namespace Ludo.Data;

/// <summary>A row refers to one that does not exist, or a row to delete is one that others refer to.</summary>
/// <remarks>Either way, its properties are the foreign key's, in the class that refers to the other.</remarks>
public sealed class ForeignKeyViolationException : ConstraintViolationException
{
    internal ForeignKeyViolationException(Violation violation)
        : base(Describe(violation), violation) { }

    private static string Describe(Violation violation)
    {
        var subject =
            violation.Properties.Count > 0
                ? $"The {violation.PropertyNames} of a {violation.EntityName}"
                : "A foreign key";
        return $"{subject} would refer to a row that does not exist. "
            + "Store that row first, or remove the references to it before deleting it.";
    }
}
