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
                WriteBinder(code, structure);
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

    private static void WriteBinder(CodeWriter code, StructureModel structure)
    {
        using (code.Block($"internal static class {Code.NameFor("Binder", structure.Type)}"))
        {
            var rules = structure.Rules.Count > 0 ? ", " + BindingCode.Rules(structure.Rules) : "";
            code.Line($"public static {structure.Type} Read({Code.Services}Slot slot) => slot.Structure(Make{rules});");
            using (code.Block($"public static void Write({Code.Services}FormFiller form, {structure.Type} value)"))
            {
                foreach (var member in structure.Members.Where(member => member.Getter is not null))
                {
                    var statement = BindingCode.Write(
                        member.Shape,
                        "member",
                        $"value.{CodeWriter.Identifier(member.Getter!)}",
                        member.Separator
                    );
                    code.Line($"{{ var member = form.Member({CodeWriter.Literal(member.FieldName)}); {statement} }}");
                }
            }

            using (code.Block($"private static {structure.Type} Make({Code.Services}Slot slot)"))
                WriteMakeBody(code, structure);
        }
    }

    private static void WriteMakeBody(CodeWriter code, StructureModel structure)
    {
        var members = structure
            .Members.Select((member, index) => (Model: member, Slot: $"slot{index}", Value: $"value{index}"))
            .ToList();
        string Creation(bool withAllProperties)
        {
            var arguments = members
                .Where(member => member.Model.IsInConstructor)
                .Select(member => $"{CodeWriter.Identifier(member.Model.Name)}: {member.Value}");
            var properties = members
                .Where(member => !member.Model.IsInConstructor && (withAllProperties || !member.Model.HasInitializer))
                .Select(member => $"{CodeWriter.Identifier(member.Model.Name)} = {member.Value}");
            return structure.Creation(arguments, properties);
        }

        // An init-only property cannot be set only if it was sent, so its initial value is taken from a first instance.
        var hasDefaults = false;
        foreach (var (member, slot, value) in members.OrderBy(member => member.Model.HasInitializer))
        {
            if (member.HasInitializer && !hasDefaults)
                code.Line($"var defaults = {Creation(withAllProperties: false)};");
            hasDefaults |= member.HasInitializer;
            string?[] names = [member.FieldName, member.JsonName, member.Display];
            code.Line($"var {slot} = slot.Member({string.Join(", ", names.Select(CodeWriter.Literal))});");
            var initialValue = $"defaults.{CodeWriter.Identifier(member.Name)}";
            var withDefault = member.HasInitializer ? member with { Default = initialValue } : member;
            code.Line($"{member.Shape.FullType} {value} = {BindingCode.Read(withDefault, slot)};");
        }

        code.Line($"var made = {Creation(withAllProperties: true)};");
        foreach (var (member, slot, value) in members)
        {
            if (member.Rules.Count > 0)
                code.Line($"{slot}.Check({value}, {BindingCode.Rules(member.Rules)}, made);");
            if (member.SameAs is not var (name, message))
                continue;
            var other = members.Find(candidate => candidate.Model.Name == name);
            code.Line($"{slot}.CheckSame({value}, {other.Slot}, {other.Value}, {CodeWriter.Literal(message)});");
        }

        code.Line("return made;");
    }
}
