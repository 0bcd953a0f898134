using Ludo.Data.Dialects;
using Microsoft.EntityFrameworkCore;

namespace Ludo.Data;

/// <summary>The application's <see cref="DbContext"/> classes.</summary>
internal sealed class Contexts
{
    public List<ContextClass> All { get; } = [];

    public IEnumerable<ContextClass> For(Database database) =>
        All.Where(context =>
            context.TakesOptions && context.DatabaseName.Equals(database.Name, StringComparison.OrdinalIgnoreCase)
        );

    /// <summary>Finds at start, without building any model, what would fail the first request.</summary>
    public void Validate(Databases databases)
    {
        foreach (var context in All)
        {
            var name = context.Type.Name;
            if (context.TakesOptions && databases.Find(context.DatabaseName) is null)
                throw databases.NotConfigured(context.DatabaseName, $", which {name} needs");
            if (context.TakesOptions || context.OverridesOnConfiguring)
                continue;
            throw new LudoException(
                DataDiagnostics.BadContext,
                $"{name} has no public constructor that takes its options, so it cannot be given a database. "
                    + $"Declare it as: class {name}(DbContextOptions<{name}> options) : DbContext(options)"
            );
        }
    }
}
