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
    /// <summary>The database's name.</summary>
    public string Database => database;

    ValueTask<IResult> IAroundAction.Around(HttpContext http, Func<ValueTask<IResult>> action) =>
        http
            .RequestServices.GetRequiredService<Transactions>()
            .Run(
                database,
                action,
                result => result is not (null or IStatusCodeHttpResult { StatusCode: >= 500 }),
                http.RequestAborted
            );
}
