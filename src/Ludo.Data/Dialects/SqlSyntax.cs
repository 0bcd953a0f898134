namespace Ludo.Data.Dialects;

/// <summary>A dialect's lexing rules, which decide where the statements of a script end.</summary>
/// <remarks>
/// With no property set, it is standard SQL: <c>'strings'</c>, <c>"identifiers"</c>, <c>--</c> and <c>/* */</c>.
/// </remarks>
public sealed partial record SqlSyntax;
