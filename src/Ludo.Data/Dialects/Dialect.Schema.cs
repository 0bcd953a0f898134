namespace Ludo.Data.Dialects;

// What drafts need to know.
public abstract partial class Dialect
{
    /// <summary>Whether a database can have several schemas. If not, the schemas of an EF model are ignored.</summary>
    public virtual bool SupportsSchemas => false;

    /// <summary>Whether a foreign key can be added to a table. If not, a draft declares it with its column.</summary>
    public virtual bool SupportsAddingForeignKeys => true;

    /// <summary>Compares the names of tables, columns and indexes. The default ignores case.</summary>
    public virtual StringComparer IdentifierComparer => StringComparer.OrdinalIgnoreCase;
}
