namespace Ludo.Data;

/// <summary>Another row has the same value of a unique index or of the primary key.</summary>
public sealed class UniqueViolationException : ConstraintViolationException
{
    internal UniqueViolationException(Violation violation)
        : base(Describe(violation), violation) { }

    private static string Describe(Violation violation) =>
        violation.Properties.Count > 0
            ? $"Another {violation.EntityName} has the same {violation.PropertyNames}, which must be unique."
            : "Another row has the same value where it must be unique. The inner exception names the rule.";
}
