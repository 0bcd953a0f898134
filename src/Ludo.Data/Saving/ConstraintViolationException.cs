using System.Data.Common;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.ChangeTracking;

namespace Ludo.Data;

/// <summary>
/// The database refused a change that would break one of its rules. It is the same on every database.
/// </summary>
/// <remarks>Its inner exception is the driver's. Its message holds no value of the row.</remarks>
public abstract class ConstraintViolationException : DbUpdateException
{
    private protected ConstraintViolationException(string message, Violation violation)
        : base(message, violation.Cause)
    {
        EntityType = violation.EntityType;
        Properties = violation.Properties;
        Entries = violation.Entries;
    }

    /// <summary>The class that has <see cref="Properties"/>, or null if the model does not map the table.</summary>
    public Type? EntityType { get; }

    /// <summary>The names of the rule's properties, such as <c>Email</c> or <c>Address.Town</c>.</summary>
    /// <remarks>It is empty if they cannot be told, as for a table that the model lacks.</remarks>
    public IReadOnlyList<string> Properties { get; }

    /// <inheritdoc/>
    public override IReadOnlyList<EntityEntry> Entries { get; }

    /// <summary>Reads a driver's exception, as from <c>ExecuteUpdateAsync</c> or from plain SQL.</summary>
    /// <param name="context">A context on the database.</param>
    /// <param name="exception">What the driver threw.</param>
    /// <param name="cancellationToken">Cancels looking the rule up.</param>
    /// <returns>The violation, or null for any other error.</returns>
    public static Task<ConstraintViolationException?> From(
        DbContext context,
        DbException exception,
        CancellationToken cancellationToken = default
    ) => new ViolationReader(context, []).Read(exception, cancellationToken);
}
