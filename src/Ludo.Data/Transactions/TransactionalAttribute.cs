using System.Data;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Data;

/// <summary>Runs an action in one transaction, which every context of the request on that database shares.</summary>
/// <remarks>
/// It commits when the action returns, before the result is sent. It rolls back if the action throws or returns a
/// status of 500 or more. Each run of a suspended action has its own. It does not call <c>SaveChanges</c>.
/// </remarks>
/// <param name="database">The database's name.</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method, AllowMultiple = true)]
public sealed class TransactionalAttribute(string database = "default") : Attribute, IAroundAction
{
    private TransactionOptions options = new() { Database = database };

    /// <summary>The database's name.</summary>
    public string Database => options.Database;

    /// <inheritdoc cref="TransactionOptions.IsolationLevel"/>
    public IsolationLevel IsolationLevel
    {
        get => options.IsolationLevel;
        set => options = options with { IsolationLevel = value };
    }

    /// <summary>How often the action runs again when the database gives up on it for another transaction.</summary>
    /// <remarks>Unless it is set, it is 20 at a level above <see cref="IsolationLevel.ReadCommitted"/>, else 0.</remarks>
    public int Retries
    {
        get => options.MaxRetries;
        set => options = options with { Retries = value };
    }

    ValueTask<IResult> IAroundAction.Around(HttpContext http, Func<ValueTask<IResult>> action)
    {
        var work = new TransactionWork<IResult>(action)
        {
            IsSuccess = result => result is not (null or IStatusCodeHttpResult { StatusCode: >= 500 }),
            CanRepeat = () => !http.Response.HasStarted,
        };
        return http.RequestServices.GetRequiredService<Transactions>().Run(work, OptionsFor(http), http.RequestAborted);
    }

    // The controller's attribute begins the transaction, but the action's own decides how.
    private TransactionOptions OptionsFor(HttpContext http)
    {
        var all = http.GetEndpoint()?.Metadata.GetOrderedMetadata<TransactionalAttribute>() ?? [];
        var innermost = all.LastOrDefault(other =>
            other.Database.Equals(Database, StringComparison.OrdinalIgnoreCase)
            && other.options is not { IsolationLevel: IsolationLevel.Unspecified, Retries: null }
        );
        return (innermost ?? this).options;
    }
}
