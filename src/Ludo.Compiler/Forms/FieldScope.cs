namespace Ludo.Compiler;

/// <summary>A place in a form's type, from which the names of fields go on.</summary>
/// <param name="Shape">The type there.</param>
/// <param name="Forms">All forms.</param>
internal sealed record FieldScope(Shape Shape, FormSet Forms)
{
    /// <summary>The member that it is, if it is one.</summary>
    public MemberModel? Member { get; init; }

    /// <summary>The names of the parameters that take the form, which may stand before a field's.</summary>
    public EquatableArray<string> Prefixes { get; init; }

    public string TypeName => Shape.Type.Split('<')[0].Split('.', ':').Last();

    public IEnumerable<string> Names => Members.Select(member => member.FieldName);

    private IEnumerable<MemberModel> Members =>
        Shape.Kind == ShapeKind.Structure ? Forms.Structure(Shape.Type).Members : [];

    /// <summary>The form of a template's parameter; null if its type is not known.</summary>
    public static FieldScope? Of(FormTypeName name, FormSet forms)
    {
        if (forms.Catalog.Names.FirstOrDefault(known => known.Name == name).Type is not { } type)
            return null;

        var prefixes = forms.Forms.First(form => form.Type == type).Prefixes;
        return new FieldScope(new Shape(ShapeKind.Structure, type, IsStruct: false), forms) { Prefixes = prefixes };
    }

    /// <summary>Where a name leads, and its first step that leads nowhere, if any.</summary>
    public (FieldScope Reached, string? Unknown) Follow(string name)
    {
        var steps = name.Split(['.', '[', ']'], StringSplitOptions.RemoveEmptyEntries);
        var hasPrefix =
            steps.Length > 1 && At(steps[0]) is null && Prefixes.Contains(steps[0], StringComparer.OrdinalIgnoreCase);
        var current = this;
        foreach (var step in steps.Skip(hasPrefix ? 1 : 0))
        {
            // A dictionary's key may hold dots.
            if (current.Shape is { Kind: ShapeKind.Map, Item: { Kind: ShapeKind.Value } })
                return (current.At(step)!, null);
            if (current.At(step) is not { } next)
                return (current, step);
            current = next;
        }

        return (current, null);
    }

    public FieldScope? At(string step)
    {
        if (Shape.Item is { } item)
            return Shape.Kind == ShapeKind.Map || step.All(char.IsDigit) ? new FieldScope(item, Forms) : null;

        var member = Members.FirstOrDefault(each =>
            step.Equals(each.FieldName, StringComparison.OrdinalIgnoreCase)
            || step.Equals(each.JsonName, StringComparison.OrdinalIgnoreCase)
        );
        return member is null ? null : new FieldScope(member.Shape, Forms) { Member = member };
    }
}
