namespace Ludo.Compiler;

/// <summary>
/// Writes a reader and a writer for each record or class that a route binds or a form shows, and the rules and patterns
/// that they use.
/// </summary>
internal static class BinderEmitter
{
    // The length attributes would look for a Count by reflection, and Range for a converter. Rule counts and compares
    // for them.
    private const string Trimmable =
        "[global::System.Diagnostics.CodeAnalysis.UnconditionalSuppressMessage(\"Trimming\", \"IL2026\", "
        + "Justification = \"Ludo's rules use no reflection.\")]";

    public static string Emit(EmitModel routes, IEnumerable<StructureModel> shown)
    {
        var parameters = routes.BoundParameters.ToList();
        var structures = parameters
            .SelectMany(parameter => parameter.Structures)
            .Concat(shown)
            .GroupBy(structure => structure.Type, (_, same) => same.First())
            .ToList();
        var members = parameters
            .Select(parameter => parameter.Input!)
            .Concat(structures.SelectMany(structure => structure.Members));
        var code = Code.NewFile();
        using (code.Block("namespace LudoGenerated"))
        {
            foreach (var structure in structures)
                new StructureEmitter(code, structure).Write();
            var ruleSets = members
                .Select(member => member.Rules)
                .Concat(structures.Select(structure => structure.Rules))
                .Where(all => all.Count > 0)
                .Distinct();
            foreach (var rules in ruleSets)
            {
                using (code.Block($"internal static class {Code.NameFor("Rules", string.Concat(rules))}"))
                {
                    code.Line($"public static readonly {Code.Services}Rule[] All = Make();");
                    code.Line(Trimmable)
                        .Line($"private static {Code.Services}Rule[] Make() => [{string.Join(", ", rules)}];");
                }
            }

            var patterns = members
                .SelectMany(member => member.Shape.AndItems())
                .Select(shape => shape.Simple?.Pattern)
                .OfType<string>()
                .Distinct();
            foreach (var pattern in patterns)
            {
                var name = Code.NameFor("Pattern", pattern);
                using (code.Block($"internal readonly struct {name} : {Code.Services}IPattern"))
                    code.Line($"public static string Text => {CodeWriter.Literal(pattern)};");
            }
        }

        return code.ToString();
    }
}
