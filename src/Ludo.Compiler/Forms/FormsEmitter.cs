namespace Ludo.Compiler;

/// <summary>Writes <c>Form.Of</c> for each form's type, and the description from which its controls are made.</summary>
internal sealed class FormsEmitter(FormSet forms, CodeWriter code)
{
    private const string Member = Code.Services + "FormMember";

    public static string Emit(FormSet forms)
    {
        var code = Code.NewFile();
        new FormsEmitter(forms, code).WriteDescriptions();
        if (forms.Forms.Count > 0)
            WriteOf(forms, code);
        MappingEmitter.Write(code, forms);
        return code.ToString();
    }

    private static void WriteOf(FormSet forms, CodeWriter code)
    {
        using (code.Block("internal static class GeneratedLudoForms"))
        using (code.Block("extension(global::Ludo.Form)"))
        {
            foreach (var (type, _) in forms.Forms)
            {
                code.Line("/// <summary>A form that shows a value, for editing it.</summary>");
                code.Line(
                    $"public static global::Ludo.Form<{type}> Of({type} value) => "
                        + $"{Code.Services}FormFiller.Fill(value, {BindingCode.Binder(type)}.Write);"
                );
            }
        }
    }

    private static string KindOf(Shape shape)
    {
        if (shape.Kind != ShapeKind.Value)
            return shape.Kind == ShapeKind.Upload ? "File" : shape.Kind.ToString();

        return shape.Simple! switch
        {
            { Binder: not null } or { Pattern: not null } => "Text",
            { Kind: SimpleKind.Flag } => "Boolean",
            { Kind: SimpleKind.Integer } => "WholeNumber",
            { Kind: SimpleKind.Number } => "Number",
            { Kind: SimpleKind.Enum } => "Enum",
            { Type: "global::System.Guid" } => "UniqueId",
            { Type: "global::System.DateOnly" } => "Date",
            { Type: "global::System.TimeOnly" } => "Time",
            { Type: "global::System.DateTime" or "global::System.DateTimeOffset" } => "DateTime",
            _ => "Text",
        };
    }

    private static string Describe(string name, Shape shape, IEnumerable<string> settings)
    {
        List<string> all = [.. settings];
        if (shape.IsNullable)
            all.Add("IsNullable = true");
        if (shape.Item is { } item)
            all.Add($"Item = {Describe("", item, [])}");
        if (shape.Kind == ShapeKind.Structure)
            all.Add($"Describe = {Code.NameFor("Members", shape.Type)}");

        var arguments = $"{CodeWriter.Literal(name)}, {Member}Kind.{KindOf(shape)}, typeof({shape.Type})";
        return $"new {Member}({arguments}) {{ {string.Join(", ", all)} }}";
    }

    // The first instance from which an initial value is read. Its constructor may refuse the stand-ins.
    private static string Instance(StructureModel structure) =>
        structure.Creation(member => member.StandIn, member => !member.HasInitializer);

    // The initializer is there even with no forms, since a patch of the reload loop could not add one.
    private void WriteDescriptions()
    {
        using var space = code.Block("namespace LudoGenerated");
        using var holder = code.Block("internal static class FormDescriptions");
        code.Line("[global::System.Runtime.CompilerServices.ModuleInitializer]");
        using (code.Block("internal static void Add()"))
        {
            foreach (var (type, _) in forms.Forms)
            {
                var entity = forms.Catalog.Mappings.FirstOrDefault(mapping => mapping.IsRoot && mapping.Form == type);
                string[] settings = entity is null ? [] : [$"Scope = {CodeWriter.Literal(entity.Scope)}"];
                var root = Describe("", new Shape(ShapeKind.Structure, type, IsStruct: false), settings);
                code.Line($"{Code.Services}FormTypes.Add<{type}>(static () => {root});");
            }
        }

        foreach (var structure in forms.Structures)
        {
            code.Line($"private static {Member}[] {Code.NameFor("Members", structure.Type)}() => [");
            foreach (var member in structure.Members)
                code.Line($"    {DescribeMember(structure, member)},");
            code.Line("];");
        }
    }

    private string DescribeMember(StructureModel structure, MemberModel member)
    {
        var mapped = forms
            .Catalog.Mappings.Where(mapping => mapping.Form == structure.Type)
            .SelectMany(mapping => mapping.Members)
            .FirstOrDefault(each => each.Name == member.Name);
        var isHidden =
            mapped is { IsHidden: true } || (mapped is null && member is { Name: "Id", Shape.IsText: false });
        var control = member.Control ?? (isHidden ? "hidden" : null);
        List<string> settings =
        [
            $"JsonName = {CodeWriter.Literal(member.JsonName)}",
            $"Display = {CodeWriter.Literal(member.Display)}",
            $"Control = {CodeWriter.Literal(control)}",
        ];
        if (member.Rules.Count > 0)
            settings.Add($"Rules = {BindingCode.Rules(member.Rules)}");
        if (mapped is { IsUnordered: true })
            settings.Add("IsUnordered = true");

        // Nobody can fill in a hidden field, so an empty form sends its type's default.
        var hasHiddenDefault = control == "hidden" && member.Shape is { IsStruct: true, IsNullable: false };
        var value =
            member.HasInitializer && structure.Derived is not { IsAbstract: true }
                ? $"{Instance(structure)}.{CodeWriter.Identifier(member.Name)}"
                : member.Default ?? (hasHiddenDefault ? "default" : null);
        if (value is not null)
        {
            var write = BindingCode.Write(member.Shape, "form", "value", member.Separator);
            settings.Add($"WriteDefault = static form => {{ {member.Shape.FullType} value = {value}; {write} }}");
        }

        var joined = new Shape(ShapeKind.Value, "string", IsStruct: false)
        {
            Simple = SimpleType.Text,
            IsNullable = true,
        };
        return Describe(member.FieldName, member.Separator is null ? member.Shape : joined, settings);
    }
}
