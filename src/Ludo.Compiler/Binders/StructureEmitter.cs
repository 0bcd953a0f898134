namespace Ludo.Compiler;

/// <summary>Writes the class that reads one record or class from a request, and writes it into a form.</summary>
internal sealed class StructureEmitter(CodeWriter code, StructureModel structure)
{
    private const string Slot = Code.Services + "Slot";

    public void Write()
    {
        using var binder = code.Block($"internal static class {Code.NameFor("Binder", structure.Type)}");
        using (code.Block($"public static void Write({Code.Services}FormFiller form, {structure.Type} value)"))
            WriteFilling();
        using (code.Block($"public static {structure.Type} Read({Slot} slot)"))
        {
            if (structure.Derived is { } derived)
                WriteChoice(derived);
            code.Line(structure.Derived is { IsAbstract: true } ? "return default;" : "return ReadExactly(slot);");
        }

        if (structure.Derived is { IsAbstract: true })
            return;
        using (code.Block($"public static {structure.Type} ReadExactly({Slot} slot)"))
            WriteValidatedRead();
        using (code.Block($"private static {structure.Type} Make({Slot} slot)"))
            WriteMake();
    }

    private void WriteFilling()
    {
        foreach (var (name, type) in structure.Derived?.Types ?? [])
        {
            using var chosen = code.Block($"if (value.GetType() == typeof({type}))");
            code.Line(
                $"form.Member({CodeWriter.Literal(structure.Derived!.Member)})"
                    + $".Value{SimpleType.Text.TypeArguments}({CodeWriter.Literal(name)});"
            );
            if (type != structure.Type)
                code.Line($"{BindingCode.Binder(type)}.Write(form, ({type})value);").Line("return;");
        }

        foreach (var member in structure.Members.Where(member => member.Getter is not null))
        {
            var value = $"value.{CodeWriter.Identifier(member.Getter!)}";
            var statement = BindingCode.Write(member.Shape, "member", value, member.Separator);
            code.Line($"{{ var member = form.Member({CodeWriter.Literal(member.FieldName)}); {statement} }}");
        }
    }

    private void WriteChoice(DerivedTypes derived)
    {
        string[] arguments =
        [
            CodeWriter.Literal(derived.Member),
            Code.StringArray(derived.Types.Select(each => each.Name)),
            $"[{string.Join(", ", derived.Types.Select(each => $"typeof({each.Type})"))}]",
            derived.IsAbstract ? "true" : "false",
        ];
        using var choice = code.Block($"switch (slot.ChooseType({string.Join(", ", arguments)}))");
        for (var i = 0; i < derived.Types.Count; i++)
            code.Line($"case {i}: return {BindingCode.Binder(derived.Types[i].Type)}.ReadExactly(slot);");
        code.Line("case null: return default;");
    }

    private void WriteValidatedRead()
    {
        if (structure.Validators.Count > 0)
            code.Line("slot.ExpectValidators();");
        var rules = structure.Rules.Count > 0 ? ", " + BindingCode.Rules(structure.Rules) : "";
        code.Line($"var value = slot.Structure(Make{rules});");
        foreach (var validator in structure.Validators)
        {
            var services = string.Join(", ", validator.Services.Select(service => service.Resolve("services")));
            code.Line($"slot.ValidateLater(value, static services => new {validator.Type}({services}));");
        }

        code.Line("return value;");
    }

    private void WriteMake()
    {
        var indexes = structure
            .Members.Select((member, index) => (member.Name, index))
            .ToDictionary(pair => pair.Name, pair => pair.index);
        string SlotOf(string member) => $"slot{indexes[member]}";
        string ValueOf(MemberModel member) => $"value{indexes[member.Name]}";

        code.Line($"var hasCurrent = slot.HasCurrent(out {structure.Type} current);");

        // An init-only property cannot be set only if it was sent, so its initial value is taken from a first instance.
        var hasDefaults = false;
        foreach (var member in structure.Members.OrderBy(member => member.HasInitializer))
        {
            if (member.HasInitializer && !hasDefaults)
                code.Line($"var defaults = {Creation(ValueOf, each => !each.HasInitializer)};");
            hasDefaults |= member.HasInitializer;
            WriteMember(member, SlotOf(member.Name), ValueOf(member));
        }

        code.Line($"var made = {Creation(ValueOf, _ => true)};");
        foreach (var member in structure.Members)
        {
            var slot = SlotOf(member.Name);
            if (member.Rules.Count > 0)
                code.Line($"{slot}.Check({ValueOf(member)}, {BindingCode.Rules(member.Rules)}, made);");
            if (member.SameAs is var (other, message))
                code.Line(
                    $"{slot}.CheckSame({ValueOf(member)}, {SlotOf(other)}, value{indexes[other]}, "
                        + $"{CodeWriter.Literal(message)});"
                );
        }

        code.Line("return made;");
    }

    private void WriteMember(MemberModel member, string slot, string value)
    {
        string?[] names = [member.FieldName, member.JsonName, member.Display];
        code.Line($"var {slot} = slot.Member({string.Join(", ", names.Select(CodeWriter.Literal))});");
        if (member.Getter is { } getter)
            code.Line($"if (hasCurrent) {slot}.LayOver(current.{CodeWriter.Identifier(getter)});");
        var initialValue = $"defaults.{CodeWriter.Identifier(member.Name)}";
        var withDefault = member.HasInitializer ? member with { Default = initialValue } : member;
        code.Line($"{member.Shape.FullType} {value} = {BindingCode.Read(withDefault, slot)};");
    }

    private string Creation(Func<MemberModel, string> valueOf, Func<MemberModel, bool> isSet)
    {
        var fresh = structure.Creation(valueOf, isSet);
        return structure.Copied.Count == 0
            ? fresh
            : $"hasCurrent ? {structure.CopyingFrom("current").Creation(valueOf, isSet)} : {fresh}";
    }
}
