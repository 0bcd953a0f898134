namespace Ludo.Data.Dialects;

/// <summary>One statement of an evolution, or of the SQL box on <c>/@db</c>.</summary>
public sealed partial class SqlStatement;
