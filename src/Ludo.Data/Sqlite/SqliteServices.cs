using Microsoft.EntityFrameworkCore.Metadata.Conventions.Infrastructure;
using Microsoft.EntityFrameworkCore.Query;
using Microsoft.EntityFrameworkCore.Sqlite.Storage.Internal;
using Microsoft.EntityFrameworkCore.Storage;
using Microsoft.EntityFrameworkCore.Update;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Ludo.Data;

/// <summary>The parts of EF Core's SQLite provider that Ludo replaces.</summary>
internal static class SqliteServices
{
    public static void Add(IServiceCollection services)
    {
        services.Replace(ServiceDescriptor.Scoped<ISqliteRelationalConnection, QueuedRelationalConnection>());
        services.Replace(ServiceDescriptor.Singleton<IRelationalTypeMappingSource, SqliteTypes>());
        services.Replace(ServiceDescriptor.Singleton<IUpdateSqlGenerator, ComparingUpdateGenerator>());
        services.Replace(ServiceDescriptor.Singleton<IQuerySqlGeneratorFactory, ComparingSqlGenerator.Factory>());
        services.Replace(
            ServiceDescriptor.Scoped<IQueryTranslationPostprocessorFactory, SortingPostprocessor.Factory>()
        );
        services.Replace(
            ServiceDescriptor.Scoped<IQueryableMethodTranslatingExpressionVisitorFactory, OrderingTranslator.Factory>()
        );
        services.Replace(
            ServiceDescriptor.Scoped<IRelationalSqlTranslatingExpressionVisitorFactory, ExpressionTranslator.Factory>()
        );
        services.AddScoped<IConventionSetPlugin, GuidCollation>();
        services.AddScoped<IAggregateMethodCallTranslatorPlugin, ExtremesTranslator>();
    }
}
