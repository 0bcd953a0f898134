namespace Ludo.Compiler;

/// <summary>
/// Writes the <c>EntityMap</c> of each mapping, and the methods through which an application uses it.
/// </summary>
internal static class MappingEmitter
{
    private const string Map = Code.Services + "EntityMap";
    private const string Task = "global::System.Threading.Tasks.Task";
    private const string Flags = "global::System.Reflection.BindingFlags";
    private const string Context = "global::Microsoft.EntityFrameworkCore.DbContext db";
    private const string Cancellation = "global::System.Threading.CancellationToken cancellationToken = default";

    public static void Write(CodeWriter code, FormSet forms)
    {
        var mappings = forms.Catalog.Mappings;
        using (code.Block("namespace LudoGenerated"))
        {
            foreach (var mapping in mappings.GroupBy(each => NameOf(each.Form, each.Entity), (_, same) => same.First()))
                WriteMap(code, mapping, forms.Structure(mapping.Form));
        }

        foreach (var mapping in mappings.Where(each => each.IsRoot))
            WriteMethods(code, mapping);
    }

    private static string NameOf(string form, string entity) => Code.NameFor("Map", $"{entity} {form}");

    private static string Instance(string form, string entity) =>
        $"global::LudoGenerated.{NameOf(form, entity)}.Instance";

    // Each has a class of its own, since two forms of one entity would give From one signature.
    private static void WriteMethods(CodeWriter code, MappingModel mapping)
    {
        var form = $"global::Ludo.Form<{mapping.Form}>";
        var entity = mapping.Entity;
        var map = Instance(mapping.Form, entity);
        var change = $"global::System.Action<{entity}>";
        using var holder = code.Block($"internal static class {Code.NameFor("GeneratedLudoForm", mapping.Form)}");
        using var extension = code.Block($"extension({form} form)");
        code.Line("/// <summary>A form that shows a row, with its references and its nested rows.</summary>");
        code.Line($"public static async {Task}<{form}> From({Context}, {entity} row, {Cancellation}) =>");
        code.Line($"    global::GeneratedLudoForms.Of(({mapping.Form})await {map}.Read(db, row, cancellationToken));");
        code.Line(
            "/// <summary>Writes the form's members to a row and saves it. False if the form has errors.</summary>"
        );
        code.Line(
            $"public {Task}<bool> Update({Context}, {entity} row, {change}? beforeSave = null, {Cancellation}) =>"
        );
        code.Line($"    {map}.Update(form, db, row, beforeSave, cancellationToken);");
        if (mapping.Creation is null)
            return;

        var beforeSave = mapping.IsIncomplete ? $"{change} beforeSave" : $"{change}? beforeSave = null";
        code.Line("/// <summary>Makes a row from the form and saves it. Null if the form has errors.</summary>");
        code.Line($"public {Task}<{entity}?> Create({Context}, {beforeSave}, {Cancellation}) =>");
        code.Line($"    {map}.Create(form, db, beforeSave, cancellationToken);");
    }

    private static void WriteMap(CodeWriter code, MappingModel mapping, StructureModel form)
    {
        using var holder = code.Block($"internal static class {NameOf(mapping.Form, mapping.Entity)}");
        var position = mapping.Position is { } found ? PropertyMap(mapping, found) : "null";
        var creation = mapping.Creation is null
            ? "null"
            : $"static value => {{ var form = ({mapping.Form})value; return {mapping.Creation}; }}";
        code.Line($"private static object NewForm(object[] values) => {NewForm(mapping, form)};");
        code.Line(
            $"public static readonly {Map} Instance = new(NewForm, Members) {{ NewEntity = {creation}, "
                + $"Position = {position} }};"
        );
        code.Line($"private static {Code.Services}MemberMap[] Members() => [");
        foreach (var member in mapping.Members)
            code.Line($"    {MemberMap(mapping, member, form.Members.First(each => each.Name == member.Name))},");
        code.Line("];");
        var targets = mapping.Members.Select(member => member.Target).Append(mapping.Position).OfType<EntityMember>();
        foreach (
            var target in targets.Where(each => each is { Setter: SetterKind.Init, HasGenericOwner: false }).Distinct()
        )
        {
            const string Accessor = "global::System.Runtime.CompilerServices.UnsafeAccessor";
            code.Line($"[{Accessor}({Accessor}Kind.Method)]");
            code.Line($"private static extern void set_{target.Name}({target.Owner} entity, {target.Type} value);");
        }
    }

    private static string MemberMap(MappingModel mapping, MappedMember mapped, MemberModel member)
    {
        List<string> settings = [];
        if (mapped.InnerEntity is { } inner)
            settings.Add($"Inner = {Instance((member.Shape.Item ?? member.Shape).Type, inner)}");
        if (mapped.UniqueWithin is { } within)
            settings.Add($"UniqueWithin = {Code.StringArray(within)}");
        if (member.Control is null ? mapped.IsHidden : member.Control == "hidden")
            settings.Add("IsHidden = true");
        if (mapped.IsSecret || member.Control == "password")
            settings.Add("IsSecret = true");

        var read = $"static form => (({mapping.Form})form).{CodeWriter.Identifier(member.Getter!)}";
        return $"new({Code.Services}MemberMapKind.{mapped.Kind}, {CodeWriter.Literal(member.FieldName)}, {read}, "
            + $"{PropertyMap(mapping, mapped.Target)}) {{ {string.Join(", ", settings)} }}";
    }

    private static string PropertyMap(MappingModel mapping, EntityMember target)
    {
        var entity = $"(({mapping.Entity})entity)";
        var property = $"{entity}.{CodeWriter.Identifier(target.Name)}";
        var value = target.List is null ? $"({target.Type})value" : Copy(target.List, "value");
        var write = target.Setter switch
        {
            SetterKind.Set => $"static (entity, value) => {property} = {value}",
            SetterKind.Init when target.HasGenericOwner => $"static (entity, value) => typeof({target.Owner})"
                + $".GetProperty({CodeWriter.Literal(target.Name)}, {Flags}.Instance | {Flags}.Public | "
                + $"{Flags}.NonPublic)"
                + $".SetValue(entity, {value})",
            SetterKind.Init => $"static (entity, value) => set_{target.Name}({entity}, {value})",
            _ => "null",
        };
        return $"new {Code.Services}PropertyMap({CodeWriter.Literal(target.Name)}, static entity => "
            + $"{property}, {write})";
    }

    private static string NewForm(MappingModel mapping, StructureModel form)
    {
        var names = mapping.Members.Select(member => member.Name).ToList();
        string Value(MemberModel member)
        {
            var index = names.IndexOf(member.Name);
            if (index < 0)
                return member.StandIn;

            var value = $"values[{index}]";
            return member.Shape.Kind == ShapeKind.List
                ? Copy(member.Shape, value)
                : $"({value} is null ? default({member.Shape.FullType}) : ({member.Shape.FullType}){value})";
        }

        return form.Creation(Value, member => names.Contains(member.Name) || !member.HasInitializer);
    }

    private static string Copy(Shape list, string value)
    {
        var sequence = $"(global::System.Collections.IEnumerable){value} ?? new object[0]";
        var items = $"global::System.Linq.Enumerable.Cast<{list.Item!.FullType}>({sequence})";
        var copy = BindingCode.ListOf(list, items);
        return list.IsNullable ? $"({value} is null ? default({list.FullType}) : {copy})" : copy;
    }
}
