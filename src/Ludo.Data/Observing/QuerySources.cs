using System.Data.Common;
using System.Runtime.CompilerServices;
using Ludo.Extensibility;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;

namespace Ludo.Data;

/// <summary>Remembers which line of the application last called each context.</summary>
/// <remarks>
/// An awaited query may wait for a connection, and its command then runs on a stack without its caller. So the line is
/// noted at each point where an operation can begin. A context runs one operation at a time.
/// </remarks>
internal sealed class QuerySources(IQueryObserver observer) : DbConnectionInterceptor, ISaveChangesInterceptor
{
    private readonly ConditionalWeakTable<DbContext, Caller> callers = [];

    public void Note(DbContext? context)
    {
        if (context is not null && observer.FindSource() is { } source)
            callers.AddOrUpdate(context, new Caller(context.ContextId, source));
    }

    // A pooled context gets a new id for each request that rents it.
    public string? Find(DbContext? context) =>
        context is not null && callers.TryGetValue(context, out var caller) && caller.ContextId == context.ContextId
            ? caller.Source
            : null;

    public override ValueTask<InterceptionResult> ConnectionOpeningAsync(
        DbConnection connection,
        ConnectionEventData eventData,
        InterceptionResult result,
        CancellationToken cancellationToken = default
    )
    {
        Note(eventData.Context);
        return new(result);
    }

    public ValueTask<InterceptionResult<int>> SavingChangesAsync(
        DbContextEventData eventData,
        InterceptionResult<int> result,
        CancellationToken cancellationToken = default
    )
    {
        Note(eventData.Context);
        return new(result);
    }

    private sealed record Caller(DbContextId ContextId, string Source);
}
