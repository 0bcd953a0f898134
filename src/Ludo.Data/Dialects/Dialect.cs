using System.Globalization;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Data.Dialects;

/// <summary>A kind of database, such as PostgreSQL: how its URLs look and how its SQL is written.</summary>
/// <remarks>A module adds one with <c>services.AddSingleton&lt;Dialect, MyDialect&gt;()</c>.</remarks>
public abstract partial class Dialect
{
    /// <summary>Its name in lower-case letters and digits, as in <c>3.postgres.sql</c>.</summary>
    public abstract string Name { get; }

    /// <summary>The lexing rules of its scripts.</summary>
    public abstract SqlSyntax Syntax { get; }

    /// <summary>Whether a rollback undoes statements such as <c>CREATE TABLE</c>.</summary>
    /// <remarks>If not, a script that may change the schema runs as if it had <c>-- !NoTransaction</c>.</remarks>
    public abstract bool SupportsTransactionalSchemaChanges { get; }

    /// <summary>Whether several transactions can write at once.</summary>
    /// <remarks>If not, Ludo queues transactions in the process, and assumes that there is only one node.</remarks>
    public virtual bool SupportsConcurrentWriters => true;

    /// <summary>The end of a query that locks its rows, and skips those that another transaction has locked.</summary>
    public virtual string SkipLockedClause => SupportsConcurrentWriters ? "FOR UPDATE SKIP LOCKED" : "";

    /// <summary>Whether every application has it, so that having it does not show that it is used.</summary>
    internal virtual bool IsBuiltIn => false;

    /// <summary>Whether a URL or a connection string from the conf is meant for this dialect.</summary>
    public abstract bool Recognizes(string url);

    /// <summary>Creates the object for one configured database. Ludo disposes of it.</summary>
    /// <exception cref="LudoException">A setting is wrong. See <see cref="DatabaseSettings.Invalid"/>.</exception>
    public abstract Database CreateDatabase(DatabaseSettings settings);

    /// <summary>Sets EF Core's provider. The connection string is null when a context only drafts SQL.</summary>
    public abstract void UseProvider(DbContextOptionsBuilder options, string? connectionString);

    /// <summary>Quotes the name of a schema, a table or a column. The default uses double quotes.</summary>
    public virtual string QuoteIdentifier(string name) => $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    /// <summary>The end of a query that skips some rows and returns at most <paramref name="count"/>.</summary>
    public virtual string LimitClause(int count, long offset) =>
        string.Create(CultureInfo.InvariantCulture, $"LIMIT {count} OFFSET {offset}");

    /// <summary>The column type for text in Ludo's own tables. The default is <c>text</c>.</summary>
    /// <param name="isKey">Whether the column is part of a key. Any other must hold a whole script.</param>
    public virtual string TextColumnType(bool isKey) => "text";

    /// <summary>Adds to, or replaces, the services of EF Core's provider. Call it once, from UseProvider.</summary>
    /// <param name="options">A context's options.</param>
    /// <param name="configure">Changes EF Core's own container. Contexts with equal delegates share one.</param>
    protected static void ConfigureProviderServices(
        DbContextOptionsBuilder options,
        Action<IServiceCollection> configure
    ) => ((IDbContextOptionsBuilderInfrastructure)options).AddOrUpdateExtension(new DialectExtension(configure));

    internal string QuoteName(string? schema, string name) =>
        schema is null || !SupportsSchemas
            ? QuoteIdentifier(name)
            : $"{QuoteIdentifier(schema)}.{QuoteIdentifier(name)}";
}
