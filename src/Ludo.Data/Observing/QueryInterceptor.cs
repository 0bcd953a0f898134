using System.Data.Common;
using Ludo.Extensibility;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Data;

/// <summary>Tells an <see cref="IQueryObserver"/> of each command that a context runs.</summary>
internal sealed class QueryInterceptor(IQueryObserver observer, QuerySources sources) : DbCommandInterceptor
{
    /// <summary>Adds nothing to an application that has no observer, as in prod.</summary>
    public static void AddTo(DbContextOptionsBuilder options)
    {
        var services = options.Options.FindExtension<CoreOptionsExtension>()?.ApplicationServiceProvider;
        foreach (var observer in services?.GetServices<IQueryObserver>() ?? [])
        {
            var sources = new QuerySources(observer);
            options.AddInterceptors(sources, new QueryInterceptor(observer, sources));
        }
    }

    public override DbCommand CommandInitialized(CommandEndEventData eventData, DbCommand result)
    {
        sources.Note(eventData.Context);
        return result;
    }

    public override DbDataReader ReaderExecuted(
        DbCommand command,
        CommandExecutedEventData eventData,
        DbDataReader result
    )
    {
        Record(command, eventData);
        return result;
    }

    public override object? ScalarExecuted(DbCommand command, CommandExecutedEventData eventData, object? result)
    {
        Record(command, eventData);
        return result;
    }

    public override int NonQueryExecuted(DbCommand command, CommandExecutedEventData eventData, int result)
    {
        Record(command, eventData);
        return result;
    }

    public override void CommandFailed(DbCommand command, CommandErrorEventData eventData) =>
        Record(command, eventData, hasFailed: true);

    public override void CommandCanceled(DbCommand command, CommandEndEventData eventData) =>
        Record(command, eventData, hasFailed: true);

    public override ValueTask<DbDataReader> ReaderExecutedAsync(
        DbCommand command,
        CommandExecutedEventData eventData,
        DbDataReader result,
        CancellationToken cancellationToken = default
    ) => new(ReaderExecuted(command, eventData, result));

    public override ValueTask<object?> ScalarExecutedAsync(
        DbCommand command,
        CommandExecutedEventData eventData,
        object? result,
        CancellationToken cancellationToken = default
    ) => new(ScalarExecuted(command, eventData, result));

    public override ValueTask<int> NonQueryExecutedAsync(
        DbCommand command,
        CommandExecutedEventData eventData,
        int result,
        CancellationToken cancellationToken = default
    ) => new(NonQueryExecuted(command, eventData, result));

    public override Task CommandFailedAsync(
        DbCommand command,
        CommandErrorEventData eventData,
        CancellationToken cancellationToken = default
    )
    {
        CommandFailed(command, eventData);
        return Task.CompletedTask;
    }

    public override Task CommandCanceledAsync(
        DbCommand command,
        CommandEndEventData eventData,
        CancellationToken cancellationToken = default
    )
    {
        CommandCanceled(command, eventData);
        return Task.CompletedTask;
    }

    private void Record(DbCommand command, CommandEndEventData eventData, bool hasFailed = false) =>
        observer.Record(
            new ExecutedQuery(command.CommandText, eventData.Duration)
            {
                Source = sources.Find(eventData.Context),
                HasFailed = hasFailed,
            }
        );
}
