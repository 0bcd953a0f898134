namespace Ludo.Compiler;

/// <summary>
/// Writes the expressions that read a value from a <c>Slot</c>, and the statements that write one to a
/// <c>FormFiller</c>.
/// </summary>
internal static class BindingCode
{
    public static string Binder(string type) => "global::LudoGenerated." + Code.NameFor("Binder", type);

    public static string Rules(EquatableArray<string> rules) =>
        $"global::LudoGenerated.{Code.NameFor("Rules", string.Concat(rules))}.All";

    public static bool IsSetInterface(Shape shape) =>
        shape.Type.Split('<')[0].Split('.')[^1] is "ISet" or "IReadOnlySet";

    /// <summary>The C# that copies a sequence into a list, an array or a set.</summary>
    public static string ListOf(Shape shape, string items) =>
        IsSetInterface(shape)
            ? $"({shape.Type})new global::System.Collections.Generic.HashSet<{shape.Item!.FullType}>({items})"
            : $"({shape.Type})[.. {items}]";

    /// <summary>The <c>BodyUse</c> of a route; null if nothing wants its body.</summary>
    public static string? BodyUse(RouteModel route, ActionTarget target)
    {
        bool Wants(MethodModel method) =>
            method.UsesParams == true
            || method.Parameters.Any(parameter =>
                parameter.Input is not null && !ArgumentCode.IsFromRoute(parameter, route)
            );
        var methods = target.Action.Interceptors.Select(around => around.Method).Append(target.Action.Method);
        if (!route.MayHaveBody || !methods.Any(method => Wants(method) || method.UsesParams is null))
            return null;

        List<string> uses = ["Values"];
        if (target.Action.Interceptors.Any(around => around.Kind == InterceptorKind.Before && Wants(around.Method)))
            uses.Add("Early");
        if (target.TakesUploads)
            uses.Add("Uploads");

        return string.Join(" | ", uses.Select(use => $"{Code.Services}BodyUse.{use}"));
    }

    /// <summary>
    /// The value, or what a missing one becomes: its default, null, false, an empty list, or an error.
    /// </summary>
    public static string Read(MemberModel member, string slot, bool isItem = false)
    {
        var shape = member.Shape;
        var present = KeptOrConverted(member, slot);
        var type = shape.FullType;
        var keepsBlank =
            shape.Item is not null
            || shape.Simple is { IsJsonOnly: true }
            || (shape.IsText && (member.AllowsEmpty || (member.Default is not null && !shape.IsNullable)));
        var isMissing = $"{slot}.{(keepsBlank ? "IsNull" : "IsBlank")}";
        string? fallback = null;
        if (member.Default is { } given)
            fallback = $"({type})({given})";
        else if (shape is { Simple.Kind: SimpleKind.Flag, Item: null, IsNullable: false } && !isItem)
            fallback = "false";
        if (member.Default is not null && shape is { Simple.Kind: SimpleKind.Flag, Item: null, IsNullable: false })
            fallback = $"(!{slot}.WasShown && {fallback})";
        var mayHaveNoFlags = shape is { Kind: ShapeKind.Value, Simple.IsFlags: true } && !isItem && !member.IsRequired;
        return shape switch
        {
            { IsNullable: false } when mayHaveNoFlags =>
                $"({slot}.IsNull ? {fallback ?? $"default({type})"} : {present})",
            { IsNullable: true } =>
                $"({slot}.IsAbsent ? {fallback ?? $"default({type})"} : {isMissing} ? default({type}) : {present})",
            _ when fallback is not null => $"({isMissing} ? {fallback} : {present})",
            { Kind: ShapeKind.Value, Simple.IsJsonOnly: true } =>
                $"({slot}.IsAbsent ? {slot}.Missing<{type}>(default) : {present})",
            { Kind: ShapeKind.Value or ShapeKind.Upload } =>
                $"({isMissing} ? {slot}.Missing<{type}>({(shape.IsText ? "\"\"" : "default")}) : {present})",
            _ => present,
        };
    }

    /// <summary>The statement that writes a value that may be null.</summary>
    public static string Write(Shape shape, string filler, string value, string? separator = null)
    {
        var present = shape is { IsNullable: true, IsStruct: true } ? value + ".Value" : value;
        string Items() => $"static (inner, item) => {{ {Write(shape.Item!, "inner", "item")} }}";
        var statement = shape.Kind switch
        {
            ShapeKind.Value => $"{filler}.Value{shape.Simple!.TypeArguments}({present});",
            ShapeKind.List when separator is not null && shape.Item is not { IsNullable: true, IsStruct: true } =>
                $"{filler}.Joined{shape.Item!.Simple!.TypeArguments}({present}, {CodeWriter.Literal(separator)});",
            ShapeKind.List => $"{filler}.List<{shape.Item!.FullType}>({present}, {Items()});",
            ShapeKind.Map => $"{filler}.Map<{shape.Simple!.Type}, {shape.Simple.Format}, "
                + $"{shape.Item!.FullType}>({present}, {Items()});",
            ShapeKind.Structure => $"{Binder(shape.Type)}.Write({filler}, {present});",
            _ => "{ }",
        };
        return shape is { IsStruct: true, IsNullable: false } ? statement : $"if ({value} is not null) {statement}";
    }

    // The slot may have the value already, or be able to read it with a JSON converter.
    private static string KeptOrConverted(MemberModel member, string slot)
    {
        var leaf = member.Shape.AndItems().Last();
        var hasAs = member.Separator is not null || leaf.Simple is { Binder: not null } or { Pattern: not null };
        return $"{slot}.Read<{member.Shape.FullType}>(static inner => {Present(member, "inner")}"
            + (leaf.Kind == ShapeKind.Structure ? ", holdsRecords: true" : "")
            + (hasAs && !member.HasConverter ? ", mayConvert: false)" : ")");
    }

    // The C# that reads a value which the request is known to have.
    private static string Present(MemberModel member, string slot)
    {
        var shape = member.Shape;
        if (shape.Item is not { } item)
        {
            return shape.Kind switch
            {
                ShapeKind.Value when shape.Simple!.IsFlags => $"{slot}.Flags{shape.Simple.TypeArguments}()",
                ShapeKind.Value => $"{slot}.Value{shape.Simple!.TypeArguments}()",
                ShapeKind.Upload => $"{slot}.File()",
                _ => $"{Binder(shape.Type)}.Read({slot})",
            };
        }

        var skipsBlanks = !item.IsText && (!item.IsNullable || item.Kind == ShapeKind.Upload);
        var readItem = Read(new MemberModel("", item) { AllowsEmpty = true }, "item", isItem: true);
        var arguments = $"static item => {readItem}, {(skipsBlanks ? "true" : "false")}";
        if (shape.Kind == ShapeKind.Map)
        {
            var map = $"{slot}.Map<{shape.Simple!.Type}, {shape.Simple.Format}, {item.FullType}>({arguments})";
            return shape.NeedsCopy ? $"new {shape.Type}({map})" : $"({shape.Type}){map}";
        }

        var list = $"{slot}.List<{item.FullType}>({arguments}, {CodeWriter.Literal(member.Separator)})";
        return shape.NeedsCopy ? ListOf(shape, list) : $"({shape.Type}){list}";
    }
}
