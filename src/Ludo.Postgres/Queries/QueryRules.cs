using System.Collections.Concurrent;
using Microsoft.EntityFrameworkCore.Query;
using Microsoft.EntityFrameworkCore.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Ludo.Postgres;

/// <summary>What a database needs in its SQL to answer as the others do.</summary>
/// <param name="NullsFirst">Whether null sorts before every value, as it does in C#.</param>
/// <param name="CaseCollation">The collation for changing case, if the database's own gets it wrong.</param>
internal sealed record QueryRules(bool NullsFirst = true, string? CaseCollation = null)
{
    /// <summary>Null if the database changes the case of all scripts, and in no language's own way.</summary>
    public const string CaseCollationQuery = """
        SELECT collname::text FROM pg_collation
        WHERE collname IN ('pg_c_utf8', 'C.utf8', 'C.UTF-8', 'und-x-icu') AND collencoding IN (-1, 6)
            AND getdatabaseencoding() = 'UTF8' AND lower(chr(201) || 'I') <> chr(233) || 'i'
        ORDER BY collname = 'pg_c_utf8' DESC, collname = 'und-x-icu' LIMIT 1
        """;

    // EF Core builds a container for each delegate, so equal rules must give the same one.
    private static readonly ConcurrentDictionary<QueryRules, Action<IServiceCollection>> Delegates = [];

    public Action<IServiceCollection> ConfigureServices => Delegates.GetOrAdd(this, rules => rules.AddServices);

    private void AddServices(IServiceCollection services)
    {
        services.AddSingleton(this);
        services.Replace(ServiceDescriptor.Singleton<IRelationalTypeMappingSource, PostgresTypes>());
        services.Replace(ServiceDescriptor.Singleton<IQuerySqlGeneratorFactory, PostgresSqlGenerator.Factory>());
        services.Replace(ServiceDescriptor.Scoped<ISqlExpressionFactory, PostgresExpressionFactory>());
        services.AddScoped<IMemberTranslatorPlugin, NowTranslator>();
    }
}
